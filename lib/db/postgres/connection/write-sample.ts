import type { SampleWriter } from "@/lib/db/dialect/driver";
import { fillSample, type SampleSink } from "@/lib/db/features/synthetic";
import { quoteName } from "@/lib/schema/names";
import { Failure, isFailure } from "@/lib/shared/failure";
import { ignore } from "./pools";
import { label, Servers } from "./servers";

/** One transaction holds it all, so a failed or interrupted run leaves the database empty. */
export const writeSample: SampleWriter = async (target, tables, progress) => {
  const servers = await Servers.open(target);
  const { schema } = servers;
  const client = (await servers.connect()).client.on("error", ignore);
  try {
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
    client.release(true);
    await servers.close();
  }
};
