import { LRUCache } from "lru-cache";
import { OptionError } from "../config/options";
import type { Settings } from "../config/settings";
import { borrowDatabase } from "../db/borrowed";
import type { PrismaLike } from "../db/prisma-like";
import { checkTables } from "../tables/check-config";
import { createSource, type Source } from "../tables/source";

/** What is known of each client's database, so that a page reads no catalog. */
const borrowed = new WeakMap<
  PrismaLike,
  { source: Source; tables: LRUCache<string, Pick<Source, "described"> & Pick<Settings, "tables">> }
>();

const TABLES_KEPT = 200;

/** The client's database, under these settings. The settings of its one table are checked the first time. */
export async function sourceOf(prisma: PrismaLike, settings: Settings): Promise<Source> {
  if (typeof prisma?.$connect !== "function")
    throw new OptionError(
      "prisma",
      prisma,
      "must be a PrismaClient, and not one of its transactions.",
    );
  if (!borrowed.has(prisma)) {
    const source = createSource(await borrowDatabase(prisma), settings);
    if (!borrowed.has(prisma))
      borrowed.set(prisma, { source, tables: new LRUCache({ max: TABLES_KEPT }) });
  }
  const { source, tables } = borrowed.get(prisma)!;
  const identity = JSON.stringify(settings.tables);
  const known = tables.get(identity) ?? {
    described: new Map(),
    tables: await checkTables({ ...source, settings }),
  };
  tables.set(identity, known);
  return { ...source, described: known.described, settings: { ...settings, tables: known.tables } };
}
