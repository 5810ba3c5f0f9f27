/** Runs a query process's statements. It waits out locks, and reopens the file when that is written to or replaced. */
import BetterSqlite from "better-sqlite3";
import { setTimeout as sleep } from "node:timers/promises";
import { PrismaClient } from "@/prisma/generated/sqlite/client";
import { CHANGED, driverError, isLocked, mayBeTransient, PRISMA_FAILED } from "../errors";
import type { Answer, Job } from "../messages";
import { OwnConnectionAdapter } from "../prisma";
import { ExportWriter } from "./export-writer";
import { FileConnection } from "./file-connection";

/**
 * How soon an idle connection in WAL mode is closed. While it is open, a writer that closes cannot remove the WAL
 * files.
 */
const WAL_IDLE_MS = 10;
/** How long errors are retried while a file is being replaced, or a writer is setting up its WAL files. */
const TRANSIENT_MS = 1000;
const RETRY_MS = 10;

export class FileReader {
  private connection: FileConnection | undefined;
  /** An empty database for warming up, so that a process starts whatever state the file is in. */
  private readonly blank = new BetterSqlite(":memory:");
  private readonly prisma = new PrismaClient({
    adapter: new OwnConnectionAdapter(() => this.connection?.driver ?? this.blank),
  });
  /** Set if the present job is an export. */
  private writer: ExportWriter | undefined;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly file: string) {}

  /** Loads Prisma's runtime, which the first statement would otherwise wait for. */
  async warmUp(): Promise<Answer> {
    try {
      await this.prisma.$queryRawUnsafe("SELECT 1 AS one");
      return { rows: [] };
    } catch (error) {
      return { error: { code: PRISMA_FAILED, message: driverError(error).message } };
    }
  }

  async answer(job: Job): Promise<Answer> {
    clearTimeout(this.idle);
    this.writer = undefined;
    const answer = await this.runWithRetries(job);
    if (this.connection?.mode === "wal" && !this.inSnapshot)
      this.idle = setTimeout(() => this.close(), WAL_IDLE_MS);
    return answer;
  }

  private get inSnapshot(): boolean {
    return !!this.connection?.driver.inTransaction;
  }

  /** Runs a statement, and repeats it while its failure may come from another program's passing work. */
  private async runWithRetries(job: Job): Promise<Answer> {
    const began = performance.now();
    for (let needsSnapshot = !!job.needsSnapshot; ; await sleep(RETRY_MS)) {
      const continues = this.inSnapshot;
      const answer = await this.checked(() => this.run(job, needsSnapshot));
      if (!("error" in answer)) return answer;
      const { error } = answer;
      if (!continues) this.close();
      if (this.writer?.sentBytes) return answer;
      const waited = performance.now() - began;
      if (isLocked(error) && waited < job.lockWaitMs) continue;
      if (continues) return answer;
      if (error === CHANGED && (!needsSnapshot || waited < job.lockWaitMs)) needsSnapshot = true;
      else if (!mayBeTransient(error) || waited >= Math.min(TRANSIENT_MS, job.lockWaitMs))
        return answer;
    }
  }

  private async checked(read: () => Answer | Promise<Answer>): Promise<Answer> {
    let answer: Answer;
    try {
      answer = await read();
    } catch (error) {
      const { syscall, code } = error as NodeJS.ErrnoException;
      answer = { error: { ...driverError(error), ...(syscall && { code }) } };
    }
    return this.connection?.changedDuringRead ? { error: CHANGED } : answer;
  }

  private async run(
    { sql, values, version, output }: Job,
    needsSnapshot: boolean,
  ): Promise<Answer> {
    const connection = this.inSnapshot ? this.connection! : await this.connect(needsSnapshot);
    const current = connection.readVersion();
    if (version !== undefined && version !== current) return { stale: true };
    // SQLite has no such statement. It gives a SELECT's columns, which only the driver can tell.
    if (sql.startsWith("DESCRIBE "))
      return { rows: connection.driver.prepare(sql.slice("DESCRIBE ".length)).columns() };
    if (!output) return { rows: await this.prisma.$queryRawUnsafe<unknown[]>(sql, ...values) };
    const writer = (this.writer = new ExportWriter(output, () => {
      // `checked` turns this into the error that says so.
      if (connection.changedDuringRead) throw new Error("The file has changed.");
    }));
    connection.runExport(sql, values, (row) => writer.add(row));
    writer.flush();
    return { rows: [writer.sentBytes] };
  }

  private async connect(needsSnapshot: boolean): Promise<FileConnection> {
    if (this.connection?.isOutdated || (needsSnapshot && this.connection?.mode === "unlocked"))
      this.close();
    if (!this.connection) {
      this.connection = new FileConnection(this.file, needsSnapshot);
      if (this.connection.settlingMs > 0) await sleep(this.connection.settlingMs);
    }
    return this.connection;
  }

  private close(): void {
    this.connection?.driver.close();
    this.connection = undefined;
  }
}
