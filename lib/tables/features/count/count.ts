import { formatTableName } from "@/lib/schema/names";
import { isComputed, type Table } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import { withTable } from "../../catalog/describe";
import { countLimits, seekLimits, type Context } from "../../context/context";
import type { Selection } from "../../context/selection";
import type { RowCount } from "../../context/shared-counts";
import { explainFailure } from "../../list/explain-failure";
import { bindFilters, type BoundFilters } from "../../list/filters";
import { openHits } from "../search-engine/hits";

export const COUNT_MODES = ["exact", "estimate", "sample"] as const;

export interface CountRequest extends Selection {
  mode: (typeof COUNT_MODES)[number];
  upTo?: number;
  maxAgeSeconds?: number;
}

export interface Count extends RowCount {
  exact: boolean;
  method: "count" | "statistics" | "sample" | "engine";
  /** Set when all that is known is that there are this many or more. */
  atLeast?: boolean;
}

/** A count with `up_to` no higher than this is seldom slow, so it does not queue behind whole counts. */
const SHORT_COUNT = 100_000;

export function readCount(context: Context, name: string, request: CountRequest): Promise<Count> {
  return withTable(context, name, async (table) => {
    const { upTo = Infinity } = request;
    const found = await findCount(context, table, request);
    return found.count > upTo
      ? { ...found, count: upTo, exact: false, atLeast: found.exact || found.atLeast }
      : found;
  });
}

async function findCount(context: Context, table: Table, request: CountRequest): Promise<Count> {
  const { mode, upTo, maxAgeSeconds = 0 } = request;
  const hits = await openHits(context, table, request);
  if (hits) {
    const countedAt = new Date();
    const { count, relation } = await hits.results.total({
      estimate: mode !== "exact",
      upTo: upTo && upTo + 1,
    });
    return {
      count,
      countedAt,
      exact: relation === "exact",
      atLeast: relation === "at_least",
      method: "engine",
    };
  }
  const bound = await bindFilters(context, table, request);
  const exactly = (tally: RowCount): Count => ({ ...tally, exact: true, method: "count" });
  const known = context.counts.recall(keyOf(context, table, bound), maxAgeSeconds);
  if (known) return exactly(known);
  if (mode === "exact") return exactly(await countRows(context, table, bound, upTo));
  return (
    (await estimateRows(context, table, bound, mode)) ??
    refuse(table, { parameter: "mode", value: mode })
  );
}

/**
 * Counts exactly, sharing the work with equal requests. With `upTo` it stops at one more, which means "more than that".
 */
export function countRows(
  context: Context,
  table: Table,
  bound: BoundFilters,
  upTo?: number,
): Promise<RowCount> {
  const key = keyOf(context, table, bound);
  const help = "Try mode=estimate, up_to, or a filter on an indexed column.";
  const count = (signal: AbortSignal): Promise<number> => {
    const shared = { ...context, signal };
    const limits = countLimits(shared);
    if (upTo !== undefined && upTo <= SHORT_COUNT) limits.queue = context.queues.scans;
    return context.database.counts.exact(
      table,
      bound.filters,
      upTo === undefined ? undefined : upTo + 1,
      limits,
    );
  };
  return explainFailure(context, { userValues: bound.userValues, help }, async () => {
    const tally = await context.counts.join(`${key} ${upTo}`, context.signal, count);
    if (tally.count <= (upTo ?? Infinity)) context.counts.remember(key, tally);
    return tally;
  });
}

/** Estimates from the statistics, or from a sample where there are none. Returns null if neither is possible. */
export function estimateRows(
  context: Context,
  table: Table,
  bound: BoundFilters,
  mode: "estimate" | "sample",
): Promise<Count | null> {
  const { counts } = context.database;
  const limits = seekLimits(context);
  const countedAt = new Date();
  return explainFailure(context, bound, async () => {
    if (isComputed(table) || table.subquery) return null;
    const stated =
      mode === "estimate" ? await counts.byStatistics(table, bound.filters, limits) : null;
    const count = stated ?? (await counts.bySample(table, bound.filters, limits));
    return count === null
      ? null
      : { count, countedAt, exact: false, method: stated === null ? "sample" : "statistics" };
  });
}

function refuse(table: Table, input: Input): never {
  const what = `${formatTableName(table.name)} (a ${table.kind.replace("_", " ")})`;
  throw invalid(
    input,
    `${what} has no statistics and cannot be sampled. Use mode=exact, perhaps with up_to.`,
  );
}

function keyOf({ scope }: Context, table: Table, { identity }: BoundFilters): string {
  return JSON.stringify([
    table.schema,
    table.name.name,
    table.version,
    table.query?.identity,
    identity,
    scope,
  ]);
}
