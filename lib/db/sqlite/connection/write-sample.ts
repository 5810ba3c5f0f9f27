import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { setImmediate as yieldToSignals } from "node:timers/promises";
import type { SampleWriter } from "@/lib/db/dialect/driver";
import { fillSample, type SampleSink } from "@/lib/db/features/synthetic";
import { quoteName } from "@/lib/schema/names";
import { Failure } from "@/lib/shared/failure";
import { pathOf } from "./file";

/** The file is built under another name, so an interrupted run never leaves half a sample to be served. */
export const writeSample: SampleWriter = async (target, tables, progress) => {
  const file = pathOf(target);
  if (existsSync(file))
    throw new Failure("invalid", `${file} already exists. The sample goes into a new file.`);
  const { default: BetterSqlite } = await import("better-sqlite3");
  const draft = `${file}.${process.pid}.partial`;
  const discard = (): void => rmSync(draft, { force: true });
  process.once("exit", discard);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    const db = new BetterSqlite(draft);
    try {
      db.exec(
        "PRAGMA journal_mode = MEMORY; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -200000; PRAGMA threads = 2; BEGIN",
      );
      const sink: SampleSink = {
        execute: (statement) => yieldToSignals(db.exec(statement)),
        insert: (table, rows) => {
          const names = Object.keys(rows[0]!);
          const insert = db.prepare(
            `INSERT INTO ${quoteName(table)} (${names.map(quoteName)}) VALUES (${names.map(() => "?")})`,
          );
          for (const row of rows)
            insert.run(Object.values(row).map((v) => (typeof v === "boolean" ? Number(v) : v)));
          return yieldToSignals();
        },
      };
      await fillSample("sqlite", sink, tables, progress);
      db.exec("ANALYZE; COMMIT");
    } finally {
      db.close();
    }
    renameSync(draft, file);
  } catch (error) {
    throw new Failure("unavailable", `Cannot write ${file}: ${(error as Error).message}.`);
  } finally {
    process.off("exit", discard);
    if (existsSync(draft)) discard();
  }
};
