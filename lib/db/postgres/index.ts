import { Failure } from "../../failure";
import { Database } from "../database";
import type { Runner } from "../runner";
import { sql } from "../sql";
import { postgresDialect } from "./dialect";
import { withReplica } from "./replica";
import { PostgresRunner } from "./runner";
import { label, resolveSource } from "./source";

export { writeSample } from "./synthetic";
export { label };

const OLDEST_VERSION = 14;

export async function open(source: string, replica?: string): Promise<Database> {
  if (replica !== undefined && !/^postgres(ql)?:\/\//i.test(replica))
    throw new Failure("invalid", "--replica must be a postgresql:// URL.");
  const { runner, schema } = await connect(source);
  const dialect = postgresDialect(schema);
  return new Database(
    dialect,
    replica === undefined
      ? runner
      : withReplica(runner, (await connect(replica)).runner, dialect.ping),
  );
}

async function connect(source: string): Promise<{ runner: Runner; schema: string | null }> {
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
  return { runner, schema };
}
