import type { SampleWriter } from "@/lib/db/dialect/driver";
import { fillSample, type SampleSink } from "@/lib/db/features/synthetic";
import { Failure, isFailure } from "@/lib/shared/failure";
import { causeOf } from "./errors";
import { ignore, openConnection } from "./pool";
import { label, readTarget } from "./url";

const ISO_TIME = /^(\d{4}-\d\d-\d\d)T([\d:.]+)Z$/;

/** No transaction can hold a CREATE TABLE here, so a run that fails drops what it has made. */
export const writeSample: SampleWriter = async (source, tables, progress) => {
  const target = readTarget(source);
  if (!target.database)
    throw new Failure("invalid", "Name a database in the URL to write the sample into.");
  const names = tables.map(({ name }) => name);
  try {
    const connection = await openConnection(target, [
      "SET time_zone = '+00:00', autocommit = 1, foreign_key_checks = 0",
    ]);
    const [found] = await connection.query<object[]>("SHOW TABLES");
    try {
      if (found)
        throw new Failure(
          "invalid",
          `${label(source)} has tables (${Object.values(found)[0]}). The sample goes into an empty database.`,
        );
      const sink: SampleSink = {
        execute: (statement) => connection.query(statement),
        insert(table, rows) {
          const columns = Object.keys(rows[0]!);
          const values = rows.map((row) =>
            Object.values(row).map((value) =>
              typeof value === "string" ? value.replace(ISO_TIME, "$1 $2") : value,
            ),
          );
          return connection.batch(
            `INSERT INTO ${table} (${columns}) VALUES (${columns.map(() => "?")})`,
            values,
          );
        },
      };
      await fillSample("mysql", sink, tables, progress);
      await connection.query(`ANALYZE TABLE ${names}`);
    } catch (error) {
      if (!found) await connection.query(`DROP TABLE IF EXISTS ${names}`).catch(ignore);
      throw error;
    } finally {
      await connection.end().catch(ignore);
    }
  } catch (error) {
    if (isFailure(error)) throw error;
    throw new Failure("unavailable", `Cannot write to ${label(source)}: ${causeOf(error).reason}.`);
  }
};
