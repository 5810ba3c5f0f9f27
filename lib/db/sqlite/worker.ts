/**
 * The entry point of a query process: one read-only connection, one statement at a time.
 * SQLite's driver blocks and cannot be interrupted, so a statement is stopped by ending its process.
 */
import { Worker } from "node:worker_threads";
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import type BetterSqlite from "better-sqlite3";
import { PrismaClient } from "../../../prisma/generated/sqlite/client";
import { digestOf } from "../../paging/shorten";
import { driverError } from "../driver-error";
import type { Answer, Job } from "./messages";
import { decodeValue } from "./stored";

const LOCK_WAIT_MS = 5000;

let connection: BetterSqlite.Database;
let schemaVersion: BetterSqlite.Statement | undefined;

/** Prisma's adapter, with the connection beneath it set up first. */
class Adapter extends PrismaBetterSqlite3 {
  override async connect(): ReturnType<PrismaBetterSqlite3["connect"]> {
    const adapter = await super.connect();
    connection = (adapter as unknown as { client: BetterSqlite.Database }).client;
    connection.pragma("query_only = ON");
    connection.function(
      "rowseek_digest",
      { deterministic: true, directOnly: true },
      (value: string | null, utf8: unknown) =>
        value === null ? null : digestOf(decodeValue(value, Boolean(utf8))),
    );
    return adapter;
  }
}

const prisma = new PrismaClient({
  adapter: new Adapter({
    url: process.argv[2]!,
    readonly: true,
    fileMustExist: true,
    timeout: LOCK_WAIT_MS,
  }),
});

async function answer({ sql, values, version }: Job): Promise<Answer> {
  try {
    if (version !== undefined) {
      schemaVersion ??= connection.prepare("PRAGMA schema_version").pluck();
      if (String(schemaVersion.get()) !== version) return { stale: true };
    }
    return { rows: await prisma.$queryRawUnsafe<unknown[]>(sql, ...values) };
  } catch (error) {
    return { error: driverError(error) };
  }
}

/** If the server is killed outright, a thread notices: the main one may be deep in a statement. */
function endWithParent(): void {
  const watch = `setInterval(() => {
    try { process.kill(${process.ppid}, 0); if (process.ppid === ${process.ppid}) return; } catch {}
    process.kill(process.pid, "SIGKILL");
  }, 500)`;
  new Worker(watch, { eval: true }).unref();
}

// A terminal sends these to the whole group. The server decides when its queries end.
process.on("SIGINT", () => {}).on("SIGTERM", () => {});
process.on("disconnect", () => process.exit());
const send = (message: Answer): void => void process.send!(message, undefined, undefined, () => {});
process.on("message", async (job: Job) => send(await answer(job)));
send(await answer({ sql: "SELECT 1 AS one WHERE 0", values: [], version: undefined }));
endWithParent();
