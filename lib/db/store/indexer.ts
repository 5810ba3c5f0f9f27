import { spawn, type ChildProcess } from "node:child_process";
import { setPriority } from "node:os";
import { createInterface } from "node:readline";
import { installedFile } from "../../installation";
import type { TableName } from "../../names";
import { leadsIndex, type Table, type Term } from "../../paging/table";
import type { IndexBuild, Indexer } from "../indexer";
import { itemsOf } from "../sqlite/advice";
import type { IndexJob } from "./build-index";

/** There is no end to the sorts of several columns, and each index takes room. */
const MOST_COMPOUND = 16;
const RETRY_MS = 600_000;

/** Builds the store's indexes one at a time, each in a process of its own. */
export class StoreIndexer implements Indexer {
  /** By the job's JSON, in the order asked. The first is running. */
  private readonly queue = new Map<string, IndexJob & { progress: number }>();
  private readonly failed = new Map<string, number>();
  private child: ChildProcess | undefined;

  constructor(private readonly file: string) {}

  want(table: Table, terms: Term[]): void {
    const compound = [...table.indexes, ...this.builds(table.name)].filter(
      ({ columns }) => columns.length > 1,
    );
    const items = itemsOf(
      compound.length < MOST_COMPOUND
        ? terms
        : [{ ...terms[0]!, descending: false, nullsFirst: true }],
    );
    const job = { table: table.name.name, items };
    const key = JSON.stringify(job);
    if (this.queue.has(key) || (this.failed.get(key) ?? 0) > Date.now()) return;
    if (compound.length >= MOST_COMPOUND && leadsIndex(table, terms[0]!.column)) return;
    this.queue.set(key, { ...job, progress: 0 });
    if (!this.child) this.next();
  }

  builds(name: TableName): IndexBuild[] {
    return [...this.queue.values()]
      .filter(({ table }) => table === name.name)
      .map(({ items, progress }) => ({ columns: items.map((item) => item.name), progress }));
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
    // Pages come first.
    if (child.pid) setPriority(child.pid, 19);
    createInterface(child.stdout).on(
      "line",
      (line) => (job.progress = Number(Number(line).toFixed(2))),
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
