import { Database } from "../database";
import { driverError } from "../driver-error";
import type { PrismaLike } from "../prisma-like";
import type { RunOptions } from "../runner";
import { sql, type Sql } from "../sql";
import { noStreams, stale } from "../stops";
import { sqliteDialect } from "./dialect";
import { toFailure } from "./errors";
import { findShortened } from "./values";

/** Statements run in the lender's process, so nothing can stop them, and its connection has no digest function. */
export function borrow(prisma: PrismaLike): Database {
  const ask = async <Row>({ sql: text, values }: Sql): Promise<Row[]> => {
    try {
      return (await prisma.$queryRawUnsafe(text, ...values)) as Row[];
    } catch (error) {
      throw toFailure(driverError(error));
    }
  };
  const run = async <Row>(statement: Sql, { table }: RunOptions): Promise<Row[]> => {
    const [found] = table ? await ask<{ schema_version: bigint }>(sql`PRAGMA schema_version`) : [];
    if (found && String(found.schema_version) !== table!.version) throw stale();
    return ask<Row>(statement);
  };
  return new Database(
    {
      ...sqliteDialect,
      findShortened: (column, value) => ({ ...findShortened(column, value), matches: null }),
    },
    { run, snapshot: noStreams, copy: noStreams, close: async () => {} },
  );
}
