import { LRUCache } from "lru-cache";
import type { Settings } from "@/lib/config/settings";
import type { Database } from "@/lib/db/database";
import type { StatementLimits } from "@/lib/db/dialect/runner";
import { createQueues, type WorkQueues } from "@/lib/db/execution/queues";
import type { Indexer } from "@/lib/db/features/indexer";
import type { QuerySource } from "@/lib/db/features/queries";
import { leadsIndex, type Column, type Table } from "@/lib/schema/table";
import { extend } from "@/lib/shared/extend";
import type { Input } from "@/lib/shared/failure";
import type { Filter } from "./selection";
import { SharedCounts } from "./shared-counts";
import { StretchCache } from "./stretch-cache";
import { Watches } from "./watches";

/** An open database, and what is cached about it between requests. No cursor depends on any of it. */
export interface ServedDatabase {
  database: Database;
  settings: Settings;
  /** Tables described so far, by their name in URLs. */
  described: LRUCache<string, { table: Table; expires: number }>;
  queues: WorkQueues;
  counts: SharedCounts;
  stretches: StretchCache;
  watches: Watches;
  indexer?: Indexer;
}

/** The served database as one request sees it. */
export interface Context extends ServedDatabase {
  /** Fires when the caller goes away. */
  signal?: AbortSignal;
  /** Set when a replica must not answer. */
  onPrimary?: boolean;
  /** The library's `where`: filters that hold whatever the caller asks. */
  scope?: Filter[];
  /** The library's `relations`, by the foreign keys' names joined with dots. With it, no other key can be followed. */
  relations?: Map<string, OpenRelation>;
  /** A SELECT that comes with the request, typed or from a host app. It is the table, whatever name is asked for. */
  query?: QuerySource & { key?: { names: string[]; input: Input } };
}

/** What a host app lets its callers read at the end of a foreign key. */
export interface OpenRelation {
  columns: string[];
  scope: Filter[];
}

/** There is no end to the queries that callers can bring, so each counts as twenty tables. */
const MAX_DESCRIPTIONS = 5000;

export function createDescriptions(): ServedDatabase["described"] {
  return new LRUCache({
    maxSize: MAX_DESCRIPTIONS,
    sizeCalculation: ({ table }) => (table.query ? 20 : 1),
  });
}

export function createServedDatabase(database: Database, settings: Settings): ServedDatabase {
  return {
    database,
    settings,
    described: createDescriptions(),
    queues: createQueues(),
    counts: new SharedCounts(),
    stretches: new StretchCache(),
    watches: new Watches(),
  };
}

/** Returns the context for a caller who has chosen to wait. Its scans get a count's time, and queue among the counts. */
export function withPatience(context: Context): Context {
  const { settings, queues } = context;
  return {
    ...context,
    settings: { ...settings, queryTimeoutMs: settings.countTimeoutMs },
    queues: { ...queues, scans: queues.totals },
  };
}

/** The limits for a statement whose cost an index bounds. It never waits in a queue. */
export function seekLimits({ settings, signal, onPrimary }: Context): StatementLimits {
  return { timeoutMs: settings.queryTimeoutMs, signal, onPrimary };
}

/** The limits for a statement that may scan. It waits its turn among the scans. */
export function scanLimits(context: Context): StatementLimits {
  return extend(seekLimits(context), { queue: context.queues.scans });
}

/** The limits for a statement that reads every row because it was asked to. It gets the long time limit. */
export function countLimits({ settings, signal, queues }: Context): StatementLimits {
  return { timeoutMs: settings.countTimeoutMs, signal, queue: queues.totals };
}

/** The limits for looking up values of one column: a seek if an index begins with it, and otherwise a scan. */
export function columnLimits(context: Context, table: Table, column: Column): StatementLimits {
  return leadsIndex(table, column) ? seekLimits(context) : scanLimits(context);
}
