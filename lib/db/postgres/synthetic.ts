import pg from "pg";
import { Failure, isFailure } from "../../failure";
import { quoteName } from "../../names";
import { fillSample, type SampleSink, type SampleWriter } from "../synthetic";
import { label, resolveSource } from "./source";

/** One transaction holds it all, so a failed or interrupted run leaves the database empty. */
export const writeSample: SampleWriter = async (target, tables, progress) => {
  const { config, schema } = await resolveSource(target);
  const client = new pg.Client(config).on("error", () => {});
  try {
    await client.connect();
    await client.query(
      "BEGIN; SET LOCAL maintenance_work_mem = '256MB'; SET LOCAL statement_timeout = 0",
    );
    const { rows: found } = await client.query<{ name: string }>(
      `SELECT c.relname AS name FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE c.relkind IN ('r', 'p', 'm', 'f') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
          AND n.nspname = coalesce($1, n.nspname) LIMIT 1`,
      [schema],
    );
    if (found[0]) {
      throw new Failure(
        "invalid",
        `${label(target)} has tables (${found[0].name}). The sample goes into an empty database.`,
      );
    }
    if (schema !== null) {
      await client.query(
        `CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)}; SET LOCAL search_path = ${quoteName(schema)}`,
      );
    }
    const sink: SampleSink = {
      execute: (statement) => client.query(statement),
      insert: (table, rows) =>
        client.query(
          `INSERT INTO ${quoteName(table)} SELECT * FROM json_populate_recordset(NULL::${quoteName(table)}, $1)`,
          [JSON.stringify(rows)],
        ),
    };
    await fillSample("postgres", sink, tables, progress);
    await client.query(`ANALYZE ${tables.map(({ name }) => quoteName(name))}; COMMIT`);
  } catch (error) {
    if (isFailure(error)) throw error;
    throw new Failure(
      "unavailable",
      `Cannot write to ${label(target)}: ${(error as Error).message}.`,
    );
  } finally {
    await client.end();
  }
};
