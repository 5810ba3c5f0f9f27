import BetterSqlite from "better-sqlite3";
import { spawn, type ChildProcess } from "node:child_process";
import { setPriority } from "node:os";
import { createInterface } from "node:readline";
import type { ImportReport, IndexBuild, Indexer } from "@/lib/db/features/indexer";
import { itemsOf } from "@/lib/db/sqlite/features/index-advice";
import type { TableName } from "@/lib/schema/names";
import { leadsIndex, type Table, type Term } from "@/lib/schema/table";
import { installedFile } from "@/lib/shared/installation";
import { estimateProgress, type IndexJob } from "./build-index";

/** The most multi-column indexes that one table gets. The possible sorts are endless, and each index takes disk. */
const MAX_COMPOUND = 16;
const RETRY_MS = 600_000;

interface QueuedJob extends IndexJob {
  /** Missing while it waits for another build, or for an import, to end. */
  started?: { at: number; expectedMs: number };
}

/** Builds the store's indexes one at a time, each in a process of its own. */
export class StoreIndexer implements Indexer {
  /** By the job's JSON, in the order asked. The first is running. */
  private readonly queue = new Map<string, QueuedJob>();
  private readonly failed = new Map<string, number>();
  private child: ChildProcess | undefined;

  constructor(private readonly file: string) {}

  want(table: Table, terms: Term[]): void {
    const compound = [...table.indexes, ...this.builds(table.name)].filter(
      ({ columns }) => columns.length > 1,
    );
    const items = itemsOf(
      compound.length < MAX_COMPOUND
        ? terms
        : [{ ...terms[0]!, descending: false, nullsFirst: true }],
    );
    const job = { table: table.name.name, items };
    const key = JSON.stringify(job);
    if (this.queue.has(key) || (this.failed.get(key) ?? 0) > Date.now()) return;
    if (compound.length >= MAX_COMPOUND && leadsIndex(table, terms[0]!.column)) return;
    this.queue.set(key, job);
    if (!this.child) this.next();
  }

  builds(name: TableName): IndexBuild[] {
    return [...this.queue.values()]
      .filter(({ table }) => table === name.name)
      .map(({ items, started }) => ({
        columns: items.map((item) => item.name),
        progress: started ? estimateProgress(Date.now() - started.at, started.expectedMs) : 0,
      }));
  }

  reportOf({ name }: TableName): ImportReport | undefined {
    const connection = new BetterSqlite(this.file, { readonly: true });
    try {
      const json = connection
        .prepare('SELECT report FROM _rowseek_imports WHERE "table" = ?')
        .pluck()
        .get(name);
      return typeof json === "string" ? (JSON.parse(json) as ImportReport) : undefined;
    } finally {
      connection.close();
    }
  }

  close(): void {
    this.queue.clear();
    this.child?.kill("SIGKILL");
  }

  private next(): void {
    const [[key, job] = []] = this.queue;
    this.child = undefined;
    if (!key || !job) return;
    const child = spawn(process.execPath, [installedFile("dist/index-worker.js"), this.file, key], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.child = child;
    // The build runs at the lowest priority, so that it does not slow pages.
    if (child.pid) setPriority(child.pid, 19);
    createInterface(child.stdout).on(
      "line",
      (line) => (job.started = { at: Date.now(), expectedMs: Number(line) }),
    );
    child
      .on("error", () => {})
      .on("close", (status) => {
        if (status !== 0) this.failed.set(key, Date.now() + RETRY_MS);
        this.queue.delete(key);
        this.next();
      });
  }
}
