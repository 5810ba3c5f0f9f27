/** Works out what to serve, importing files or making the sample on the way. */
import type { Config } from "@/lib/config/schema";
import type { Indexer } from "@/lib/db/features/indexer";
import { looksLikeDatabase } from "@/lib/db/open";
import { looksLikeData } from "@/lib/import/names";
import { StoreIndexer } from "@/lib/import/store/indexer";
import { Store, storeFile } from "@/lib/import/store/store";
import { Failure } from "@/lib/shared/failure";
import { runImport, type ImportOptions } from "./import";
import { ensureSample } from "./sample";

export interface Chosen {
  source: string;
  /** Missing for a user's database, which is only ever read. */
  indexer?: Indexer;
  label?: string;
  /** Stands in for a config file. */
  config?: Config;
  /** The tables that were just asked for. */
  tables?: string[];
}

export const isFile = (source: string): boolean =>
  looksLikeData(source) && !looksLikeDatabase(source);

export async function chooseSource(
  given: string[],
  options: ImportOptions & { rows: number },
): Promise<Chosen> {
  const store = storeFile(options.dataDir);
  const imported = { source: store, indexer: new StoreIndexer(store), label: "imported files" };
  if (given.length > 0 && given.every(isFile))
    return { ...imported, tables: await runImport(given, options, "own", console.error) };
  if (given.length > 1)
    throw new Failure(
      "invalid",
      "Give one database, or any number of CSV, TSV, JSON, Parquet and zip files.",
    );
  const source = given[0] ?? process.env.DATABASE_URL;
  if (source) return { source };
  if ((await Store.imports(store)).length > 0) return imported;
  return {
    source: await ensureSample(options.dataDir, options.rows),
    label: "the sample (synthetic data)",
    config: { tables: { crates: { search: { exact: "name" } } } },
  };
}
