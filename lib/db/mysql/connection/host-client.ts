import type { Connection } from "@/lib/db/dialect/driver";
import type { RunOptions } from "@/lib/db/dialect/runner";
import { hostRunner, transactionLimits } from "@/lib/db/execution/host-runner";
import { Supervisor, type OpenSession } from "@/lib/db/execution/supervisor";
import type { PrismaLike } from "@/lib/db/prisma/client";
import { providerOf, resultColumnsOf } from "@/lib/db/prisma/internals";
import { raw, type Sql } from "@/lib/db/sql/fragments";
import type { ResultColumn } from "../catalog/queries";
import { SERVER_QUERY, toServer, type Server, type ServerRow } from "../catalog/server";
import { mysqlDialect } from "../dialect";
import { toFailure } from "./errors";
import { answerDescribe, fixedVariables, Statements, type Send } from "./statements";

/** Every setting goes with its statement, so none is left on the host's connections. */
export async function connectHostClient(prisma: PrismaLike): Promise<Connection | null> {
  if (providerOf(prisma) !== "mysql") return null;
  let server: Server;
  try {
    server = toServer(((await prisma.$queryRawUnsafe(SERVER_QUERY)) as ServerRow[])[0]!);
  } catch (error) {
    throw toFailure(error, 0);
  }
  const supervisor = new Supervisor(toFailure);
  return {
    dialect: mysqlDialect(server),
    runner: hostRunner(
      <Row>(statement: Sql, options: RunOptions) =>
        answerDescribe<Row>(statement, (select) => describe(prisma, select)) ??
        supervisor.run(session(prisma, server, options), options, (run) => run<Row>(statement)),
      () => supervisor.stopAll(),
    ),
  };
}

/** A transaction holds one connection, whose statement can then be killed, and always begins a new snapshot. */
function session(prisma: PrismaLike, server: Server, options: RunOptions): OpenSession<void> {
  const statements = new Statements(server, options, fixedVariables(server));
  const limits = transactionLimits(options);
  return async (_besideSlow, work) => {
    await prisma.$transaction(async (tx) => {
      const send: Send = async (text) => (await tx.$queryRawUnsafe(text)) as unknown[];
      const [own] = await statements.run<{ id: bigint }>(send, raw("SELECT connection_id() AS id"));
      await work({
        version: await statements.readVersion(send),
        run: (statement) => statements.run(send, statement),
        cancel: async () => prisma.$queryRawUnsafe(`KILL QUERY ${own!.id}`),
        client: undefined,
      });
    }, limits);
  };
}

/** Prisma's names for types, where they are not the server's. It does not tell text from an ENUM. */
const TYPES: Record<string, string> = { string: "enum", bytes: "varbinary" };

async function describe(prisma: PrismaLike, select: string): Promise<ResultColumn[]> {
  const columns = await resultColumnsOf(prisma, `(${select}) LIMIT 0`);
  return columns.map(({ name, type }) => ({ name, type: TYPES[type] ?? type }));
}
