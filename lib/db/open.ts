import { Failure } from "../failure";
import type { Database } from "./database";
import { isSqliteFile } from "./sqlite/source";
import type { SampleWriter } from "./synthetic";

/** What a dialect folder's `index.ts` exports. */
export interface Driver {
  /** Connects and checks the source; a `Failure` says in one line what is wrong with it. */
  open(source: string, replica?: string): Promise<Database>;
  /** The source as it may be shown: no password, no folder. */
  label(source: string): string;
  writeSample: SampleWriter;
}

/** Whether a source is a database, whatever its name ends with. */
export function looksLikeDatabase(source: string): boolean {
  return /^([a-z][a-z0-9+.-]+:\/\/|file:)|\bpassword=/i.test(source) || isSqliteFile(source);
}

/** Picks the dialect for a source, and loads only that one. */
export async function driverFor(source: string): Promise<Driver> {
  const scheme = /^([a-z][a-z0-9+.-]+):\/\//i.exec(source)?.[1]?.toLowerCase();
  if (scheme === "postgres" || scheme === "postgresql") return import("./postgres");
  if (scheme === undefined && /\bpassword=/.test(source)) {
    throw new Failure(
      "invalid",
      "Give a database server as a URL: postgresql://user:password@host/name.",
    );
  }
  if (scheme === undefined || scheme === "file") return import("./sqlite");
  throw new Failure(
    "invalid",
    `Cannot open a ${scheme}:// URL. Give a postgresql:// URL or a SQLite file.`,
  );
}
