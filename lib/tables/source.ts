import type { Settings } from "../config/settings";
import type { Database } from "../db/database";
import type { Indexer } from "../db/indexer";
import { createLanes, type Lanes } from "../db/lanes";
import type { Budget } from "../db/runner";
import { leadsIndex, type Column, type Table } from "../paging/table";
import type { Filter } from "./selection";
import { SharedCounts } from "./shared-counts";

/** An open database, and what is kept about it between requests. None of it is paging state. */
export interface Source {
  database: Database;
  settings: Settings;
  /** Tables described so far, by their name in URLs. */
  described: Map<string, { table: Table; expires: number }>;
  lanes: Lanes;
  counts: SharedCounts;
  indexer?: Indexer;
}

/** A source, as used by one request. */
export interface Context extends Source {
  /** Fires when the caller goes away. */
  signal?: AbortSignal;
  /** Filters that hold whatever the caller asks. */
  scope?: Filter[];
}

export function createSource(database: Database, settings: Settings): Source {
  return {
    database,
    settings,
    described: new Map(),
    lanes: createLanes(),
    counts: new SharedCounts(),
  };
}

/** For a statement of bounded cost, which never waits. */
export function queryBudget({ settings, signal }: Context): Budget {
  return { timeoutMs: settings.queryTimeoutMs, signal };
}

export function scanBudget(context: Context): Budget {
  return { ...queryBudget(context), lane: context.lanes.scans };
}

export function countBudget({ settings, signal, lanes }: Context): Budget {
  return { timeoutMs: settings.countTimeoutMs, signal, lane: lanes.totals };
}

/** For looking into one column's values. */
export function columnBudget(context: Context, table: Table, column: Column): Budget {
  return leadsIndex(table, column) ? queryBudget(context) : scanBudget(context);
}
