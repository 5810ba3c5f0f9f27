import type { Connection } from "@/lib/db/dialect/driver";
import { connectionFailure } from "@/lib/db/execution/errors";
import type { RunOptions } from "@/lib/db/dialect/runner";
import { hostRunner, transactionLimits } from "@/lib/db/execution/host-runner";
import { Supervisor, type OpenSession } from "@/lib/db/execution/supervisor";
import type { PrismaLike } from "@/lib/db/prisma/client";
import { adapterSchemaOf } from "@/lib/db/prisma/internals";
import type { Sql } from "@/lib/db/sql/fragments";
import { postgresDialect } from "../dialect";
import { causeOf, driverError, toFailure } from "./errors";
import { cancelStatement, setupStatement, type Setup } from "./transaction";

export async function connectHostClient(prisma: PrismaLike): Promise<Connection | null> {
  if (!(await isPostgres(prisma))) return null;
  const supervisor = new Supervisor(toFailure);
  return {
    dialect: postgresDialect(adapterSchemaOf(prisma)),
    runner: hostRunner(
      <Row>(statement: Sql, options: RunOptions) =>
        supervisor.run(prismaTransaction(prisma, options), options, (run) => run<Row>(statement)),
      () => supervisor.stopAll(),
    ),
  };
}

/** The question is valid in any database, so it puts no error in the host's log. Only PostgreSQL answers a boolean. */
async function isPostgres(prisma: PrismaLike): Promise<boolean> {
  try {
    const rows = (await prisma.$queryRawUnsafe("SELECT 1 = 1 AS yes")) as { yes: unknown }[];
    return rows[0]!.yes === true;
  } catch (error) {
    const { code } = driverError(error);
    // A code that is no SQLSTATE is another database's, whose driver can explain it.
    if (code !== undefined && !/^[0-9A-Z]{5}$/.test(code)) return false;
    throw connectionFailure(causeOf(error));
  }
}

function prismaTransaction(prisma: PrismaLike, options: RunOptions): OpenSession<void> {
  const limits = transactionLimits(options);
  const runOnOtherConnection = async ({ text, values }: Sql): Promise<unknown> =>
    prisma.$queryRawUnsafe(text, ...values);
  return async (besideSlow, work) => {
    await prisma.$transaction(async (tx) => {
      const run = <Row>({ text, values }: Sql): Promise<Row[]> =>
        tx.$queryRawUnsafe(text, ...values) as Promise<Row[]>;
      const [setup] = await run<Setup>(setupStatement(options, besideSlow));
      await work({
        version: setup!.version,
        run,
        cancel: () => runOnOtherConnection(cancelStatement(setup!)),
        client: undefined,
      });
    }, limits);
  };
}
