import { Failure } from "../../failure";
import { Database } from "../database";
import { sql } from "../sql";
import { postgresDialect } from "./dialect";
import { PostgresRunner } from "./runner";
import { label, resolveSource } from "./source";

export { writeSample } from "./synthetic";
export { label };

const OLDEST_VERSION = 14;

export async function open(source: string): Promise<Database> {
  const { config, schema, serverVersion } = await resolveSource(source);
  if (serverVersion < OLDEST_VERSION) {
    throw new Failure(
      "invalid",
      `${label(source)} runs version ${serverVersion}; Rowseek needs ${OLDEST_VERSION} or later.`,
    );
  }
  const runner = new PostgresRunner(config);
  const [found] = await runner.run<{ missing: boolean }>(
    sql`SELECT to_regnamespace(quote_ident(${schema})) IS NULL AS missing`,
    { timeoutMs: 15_000 },
  );
  if (schema !== null && found!.missing) {
    await runner.close();
    throw new Failure("invalid", `${label(source)} has no schema named ${schema}.`);
  }
  return new Database(postgresDialect(schema), runner);
}
