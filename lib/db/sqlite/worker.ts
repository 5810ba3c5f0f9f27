/**
 * The entry point of a query process: one read-only connection, one statement at a time.
 * SQLite's driver blocks and cannot be interrupted, so a statement is stopped by ending its process.
 */
import type BetterSqlite from "better-sqlite3";
import { PrismaClient } from "../../../prisma/generated/sqlite/client";
import { digestOf } from "../../paging/shorten";
import { driverError } from "../driver-error";
import { SharingAdapter } from "./adapter";
import { chunksOf } from "./copy";
import type { Answer, Job } from "./messages";
import { endWithParent } from "./parent";
import { decodeValue } from "./stored";

const LOCK_WAIT_MS = 5000;

let connection: BetterSqlite.Database;
let schemaVersion: BetterSqlite.Statement | undefined;
let chunks: Generator<Buffer>;

function setUp(opened: BetterSqlite.Database): void {
  connection = opened;
  connection.pragma("query_only = ON");
  connection.function(
    "rowseek_digest",
    { deterministic: true, directOnly: true },
    (value: string | null, utf8: unknown) =>
      value === null ? null : digestOf(decodeValue(value, Boolean(utf8))),
  );
}

const config = {
  url: process.argv[2]!,
  readonly: true,
  fileMustExist: true,
  timeout: LOCK_WAIT_MS,
};
const prisma = new PrismaClient({ adapter: new SharingAdapter(config, setUp) });

function nextChunk(): Answer {
  const { done, value } = chunks.next();
  return { rows: done ? [] : [value] };
}

async function answer(job: Job | "more"): Promise<Answer> {
  try {
    if (job === "more") return nextChunk();
    const { sql, values, version, copy } = job;
    if (version !== undefined) {
      schemaVersion ??= connection.prepare("PRAGMA schema_version").pluck();
      if (String(schemaVersion.get()) !== version) return { stale: true };
    }
    if (!copy) return { rows: await prisma.$queryRawUnsafe<unknown[]>(sql, ...values) };
    // Prisma would read every row before giving the first.
    chunks = chunksOf(connection.prepare(sql).raw().safeIntegers().iterate(values), copy);
    return nextChunk();
  } catch (error) {
    return { error: driverError(error) };
  }
}

// A terminal sends these to the whole group. The server decides when its queries end.
process.on("SIGINT", () => {}).on("SIGTERM", () => {});
process.on("disconnect", () => process.exit());
const send = (message: Answer): void => void process.send!(message, undefined, undefined, () => {});
process.on("message", async (job: Job | "more") => send(await answer(job)));
send(await answer({ sql: "SELECT 1 AS one WHERE 0", values: [], version: undefined }));
endWithParent();
