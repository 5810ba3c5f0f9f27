import type { Database } from "../db/database";
import type { Budget } from "../db/types";
import type { Table } from "../paging/table";
import type { Settings } from "../settings";

/** An open database, and what is kept about it between requests. None of it is paging state. */
export interface Source {
  database: Database;
  settings: Settings;
  /** Tables described so far, by their name in URLs. */
  described: Map<string, { table: Table; expires: number }>;
}

/** A source, as used by one request. */
export interface Context extends Source {
  /** Fires when the caller goes away. */
  signal?: AbortSignal;
}

export function createSource(database: Database, settings: Settings): Source {
  return { database, settings, described: new Map() };
}

export function queryBudget({ settings, signal }: Context): Budget {
  return { timeoutMs: settings.queryTimeoutMs, signal };
}

export function countBudget({ settings, signal }: Context): Budget {
  return { timeoutMs: settings.countTimeoutMs, signal };
}
