import type { Connection } from "@/lib/db/dialect/driver";
import type { RunOptions } from "@/lib/db/dialect/runner";
import { stale } from "@/lib/db/execution/errors";
import { hostRunner } from "@/lib/db/execution/host-runner";
import type { PrismaLike } from "@/lib/db/prisma/client";
import { sql, type Sql } from "@/lib/db/sql/fragments";
import { Failure } from "@/lib/shared/failure";
import { sqliteDialect } from "../dialect";
import { driverError, toFailure } from "./errors";

/** The first version of SQLite that has `string_agg` and `concat`. */
const OLDEST_VERSION = "3.44";

/** Statements run in the host app's own process, so no time limit can stop them. */
export async function connectHostClient(prisma: PrismaLike): Promise<Connection | null> {
  const version = await readVersion(prisma);
  if (version === null) return null;
  const ask = async <Row>({ sql: text, values }: Sql): Promise<Row[]> => {
    try {
      return (await prisma.$queryRawUnsafe(text, ...values)) as Row[];
    } catch (error) {
      throw toFailure(driverError(error));
    }
  };
  if (version.localeCompare(OLDEST_VERSION, "en", { numeric: true }) < 0)
    throw new Failure(
      "refused",
      `Rowseek needs SQLite ${OLDEST_VERSION} or later, and this client has ${version}.`,
    );
  const run = async <Row>(statement: Sql, { table }: RunOptions): Promise<Row[]> => {
    const [found] = table ? await ask<{ schema_version: bigint }>(sql`PRAGMA schema_version`) : [];
    if (found && String(found.schema_version) !== table!.version) throw stale();
    return ask<Row>(statement);
  };
  return { dialect: sqliteDialect(false), runner: hostRunner(run) };
}

/** Returns null if the client is not SQLite's. */
async function readVersion(prisma: PrismaLike): Promise<string | null> {
  try {
    const rows = await prisma.$queryRawUnsafe("SELECT sqlite_version() AS version");
    return (rows as { version: string }[])[0]!.version;
  } catch (error) {
    const found = driverError(error);
    if (found.code?.startsWith("SQLITE_")) throw toFailure(found);
    return null;
  }
}
