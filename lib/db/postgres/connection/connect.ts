import type { Connection } from "@/lib/db/dialect/driver";
import { connectionFailure } from "@/lib/db/execution/errors";
import { Failure, isFailure } from "@/lib/shared/failure";
import { postgresDialect } from "../dialect";
import { causeOf } from "./errors";
import { PostgresRunner } from "./runner";
import { label, Servers } from "./servers";

export { writeSample } from "./write-sample";
export { label };

const OLDEST_VERSION = 14;

export async function connect(source: string): Promise<Connection> {
  const servers = await Servers.open(source);
  const { schema } = servers;
  try {
    const { client } = await servers.connect();
    const { rows } = await client
      .query<{ version: string; missing: boolean | null }>(
        `SELECT current_setting('server_version') AS version,
          $1::text IS NOT NULL AND NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = $1::text) AS missing`,
        [schema],
      )
      .finally(() => client.release());
    const version = parseInt(rows[0]!.version);
    if (version < OLDEST_VERSION) {
      throw new Failure(
        "invalid",
        `${label(source)} runs version ${version}; Rowseek needs ${OLDEST_VERSION} or later.`,
      );
    }
    if (rows[0]!.missing)
      throw new Failure("invalid", `${label(source)} has no schema named ${schema}.`);
    return { dialect: postgresDialect(schema), runner: new PostgresRunner(servers) };
  } catch (error) {
    await servers.close();
    throw isFailure(error) ? error : connectionFailure(causeOf(error));
  }
}
