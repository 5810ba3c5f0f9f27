import { Failure } from "../failure";
import { Database } from "./database";
import { borrow as borrowPostgres } from "./postgres/borrowed";
import type { PrismaLike } from "./prisma-like";
import { borrow as borrowSqlite } from "./sqlite/borrowed";

/** A database reached through another program's PrismaClient. It serves pages and counts, but no streams. */
export async function borrowDatabase(prisma: PrismaLike): Promise<Database> {
  // A client does not say which provider it has, but only PostgreSQL has booleans.
  const rows = await Promise.resolve(prisma.$queryRawUnsafe("SELECT 1 = 1 AS yes")).catch(() => {
    throw new Failure("unavailable", "The database is not answering. Try again.");
  });
  return (rows as { yes: unknown }[])[0]!.yes === true
    ? borrowPostgres(prisma)
    : borrowSqlite(prisma);
}
