import { Database } from "../database";
import type { PrismaLike } from "../prisma-like";
import type { RunOptions } from "../runner";
import type { Sql } from "../sql";
import { noStreams } from "../stops";
import { postgresDialect } from "./dialect";
import { GRACE_MS, Supervisor, type Transaction } from "./supervisor";
import type { Setup } from "./transaction";

export function borrow(prisma: PrismaLike): Database {
  const supervisor = new Supervisor(async ({ text, values }) =>
    prisma.$queryRawUnsafe(text, ...values),
  );
  return new Database(postgresDialect(schemaOf(prisma)), {
    run: <Row>(statement: Sql, options: RunOptions) =>
      supervisor.run(prismaTransaction(prisma, options), options, (run) => run<Row>(statement)),
    snapshot: noStreams,
    copy: noStreams,
    close: () => supervisor.stopAll(),
  });
}

function prismaTransaction(prisma: PrismaLike, { timeoutMs }: RunOptions): Transaction {
  const limits = { maxWait: timeoutMs + GRACE_MS, timeout: timeoutMs + 10 * GRACE_MS };
  return async (setup, work) => {
    await prisma.$transaction(async (tx) => {
      const run = <Row>({ text, values }: Sql): Promise<Row[]> =>
        tx.$queryRawUnsafe(text, ...values) as Promise<Row[]>;
      await work((await run<Setup>(setup))[0]!, run);
    }, limits);
  };
}

/** The adapter's `schema`, which Prisma puts before its own tables' names but does not make public. */
function schemaOf(prisma: object): string | null {
  const { _engineConfig: config } = prisma as {
    _engineConfig?: { adapter?: { options?: { schema?: string } } };
  };
  return config?.adapter?.options?.schema ?? null;
}
