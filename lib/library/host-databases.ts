import { LRUCache } from "lru-cache";
import { OptionError } from "@/lib/config/options";
import type { Settings } from "@/lib/config/settings";
import { openHostClient } from "@/lib/db/open";
import type { PrismaLike } from "@/lib/db/prisma/client";
import { checkTables } from "@/lib/tables/catalog/check-config";
import {
  createDescriptions,
  createServedDatabase,
  type ServedDatabase,
} from "@/lib/tables/context/context";

/** Caches what is known of each PrismaClient's database, so that a page need not read the catalog. */
const hostDatabases = new WeakMap<
  PrismaLike,
  {
    served: ServedDatabase;
    tables: LRUCache<string, Pick<ServedDatabase, "described"> & Pick<Settings, "tables">>;
  }
>();

const TABLES_KEPT = 200;

/** The client's database, under these settings. The settings of its one table are checked the first time. */
export async function hostDatabaseOf(
  prisma: PrismaLike,
  settings: Settings,
  isQuery: boolean,
): Promise<ServedDatabase> {
  if (typeof prisma?.$connect !== "function")
    throw new OptionError(
      "prisma",
      prisma,
      "must be a PrismaClient, and not one of its transactions.",
    );
  if (!hostDatabases.has(prisma)) {
    const served = createServedDatabase(await openHostClient(prisma), settings);
    if (!hostDatabases.has(prisma))
      hostDatabases.set(prisma, { served, tables: new LRUCache({ max: TABLES_KEPT }) });
  }
  const { served, tables } = hostDatabases.get(prisma)!;
  const identity = JSON.stringify([settings.tables, isQuery]);
  const known = tables.get(identity) ?? {
    described: createDescriptions(),
    // A query is checked when it is described, since it may differ between requests.
    tables: isQuery ? settings.tables : await checkTables({ ...served, settings }),
  };
  tables.set(identity, known);
  return { ...served, described: known.described, settings: { ...settings, tables: known.tables } };
}
