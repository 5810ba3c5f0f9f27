/**
 * The entry point of a query process: one read-only connection, one statement at a time.
 * SQLite's driver blocks and cannot be interrupted, so a statement is stopped by ending its process.
 */
import type BetterSqlite from "better-sqlite3";
import { driverError } from "../driver-error";
import { Connection } from "./connection";
import { chunksOf } from "./copy";
import type { Answer, Job } from "./messages";
import { endWithParent } from "./parent";

const file = process.argv[2]!;
let connection = new Connection(file);
let schemaVersion: BetterSqlite.Statement | undefined;
let chunks: Generator<Buffer>;

const HELLO: Job = { sql: "SELECT 1 AS one WHERE 0", values: [], version: undefined };

function nextChunk(): Answer {
  const { done, value } = chunks.next();
  return { rows: done ? [] : [value] };
}

async function answer(job: Job | "more"): Promise<Answer> {
  if (job !== "more" && connection.isOutdated && !connection.driver?.inTransaction) {
    await connection.prisma.$disconnect();
    [connection, schemaVersion] = [new Connection(file), undefined];
    await run(HELLO);
  }
  const found = await run(job);
  return connection.isOutdated ? { stale: true } : found;
}

async function run(job: Job | "more"): Promise<Answer> {
  try {
    if (job === "more") return nextChunk();
    const { sql, values, version, copy } = job;
    if (version !== undefined) {
      schemaVersion ??= connection.driver.prepare("PRAGMA schema_version").pluck();
      if (String(schemaVersion.get()) !== version) return { stale: true };
    }
    if (!copy) return { rows: await connection.prisma.$queryRawUnsafe<unknown[]>(sql, ...values) };
    // Prisma would read every row before giving the first.
    chunks = chunksOf(connection.driver.prepare(sql).raw().safeIntegers().iterate(values), copy);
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
send(await answer(HELLO));
endWithParent();
