import type { Connection } from "@/lib/db/dialect/driver";
import { Failure, isFailure } from "@/lib/shared/failure";
import { SERVER_QUERY, toServer, type ServerRow } from "../catalog/server";
import { mysqlDialect } from "../dialect";
import { causeOf } from "./errors";
import { Connections, openConnection } from "./pool";
import { MysqlRunner } from "./runner";
import { label, readTarget } from "./url";

export { writeSample } from "./write-sample";
export { label };

export async function connect(source: string): Promise<Connection> {
  const target = readTarget(source);
  try {
    const connection = await openConnection(target);
    const [row] = await connection.query<ServerRow[]>(SERVER_QUERY).finally(() => connection.end());
    const server = toServer(row!);
    return {
      dialect: mysqlDialect(server),
      runner: new MysqlRunner(server, new Connections(target, server)),
    };
  } catch (error) {
    if (isFailure(error)) throw error;
    throw new Failure(
      "unavailable",
      `Cannot connect to ${label(source)}: ${causeOf(error).reason}.`,
    );
  }
}
