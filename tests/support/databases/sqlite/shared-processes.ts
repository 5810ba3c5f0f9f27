/**
 * A query process takes longer to start than most tests take to run, so test databases share them. Each pool reads
 * through a link, and pointing that at another database is to Rowseek a file that was replaced.
 */
import { randomUUID } from "node:crypto";
import { rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Database } from "@/lib/db/database";
import { SqliteRunner } from "@/lib/db/sqlite/connection/runner";
import { sqliteDialect } from "@/lib/db/sqlite/dialect";

const unused = [];

export function openShared(file) {
  const link = unused.at(-1)?.link ?? path.join(tmpdir(), `rowseek-test-${randomUUID()}.sqlite`);
  const runner = unused.pop()?.runner ?? new SqliteRunner(link);
  symlinkSync(file, link);
  async function close() {
    // A statement that a test left running must not meet the next database.
    if (runner.pool.busy.size > 0) await runner.close();
    else unused.push({ link, runner });
    rmSync(link);
  }
  // Tests patch the runner, so each gets an object of its own.
  return new Database(sqliteDialect(true), { __proto__: runner, close });
}
