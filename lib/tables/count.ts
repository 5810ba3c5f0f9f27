import { invalid, type Input } from "../failure";
import { formatTableName } from "../names";
import type { Table } from "../paging/table";
import { withTable } from "./catalog";
import { explaining } from "./explain";
import { bindFilters, type BoundFilters } from "./filters";
import { openHits } from "./hits";
import type { Selection } from "./selection";
import type { Tally } from "./shared-counts";
import { countBudget, queryBudget, type Context } from "./source";

export const COUNT_MODES = ["exact", "estimate", "sample"] as const;

export interface CountRequest extends Selection {
  mode: (typeof COUNT_MODES)[number];
  upTo?: number;
  maxAgeSeconds?: number;
}

export interface Count extends Tally {
  exact: boolean;
  method: "count" | "statistics" | "sample" | "engine";
  /** Set when it is known only that there are this many or more. */
  atLeast?: boolean;
}

/** A count that stops this soon is seldom slow, so it does not queue behind whole ones. */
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
  const exactly = (tally: Tally): Count => ({ ...tally, exact: true, method: "count" });
  const known = context.counts.recall(keyOf(context, table, bound), maxAgeSeconds);
  if (known) return exactly(known);
  if (mode === "exact") return exactly(await countRows(context, table, bound, upTo));
  return (
    (await estimateRows(context, table, bound, mode)) ??
    refuse(table, { parameter: "mode", value: mode })
  );
}

/** With `upTo`, a count of one more than it means that there may be any number. */
export function countRows(
  context: Context,
  table: Table,
  bound: BoundFilters,
  upTo?: number,
): Promise<Tally> {
  const key = keyOf(context, table, bound);
  const help = "Try mode=estimate, up_to, or a filter on an indexed column.";
  const count = (signal: AbortSignal): Promise<number> => {
    const shared = { ...context, signal };
    const budget = countBudget(shared);
    if (upTo !== undefined && upTo <= SHORT_COUNT) budget.lane = context.lanes.scans;
    return context.database.counts.exact(
      table,
      bound.filters,
      upTo === undefined ? undefined : upTo + 1,
      budget,
    );
  };
  return explaining(context, { suspects: bound.suspects, help }, async () => {
    const tally = await context.counts.join(`${key} ${upTo}`, context.signal, count);
    if (tally.count <= (upTo ?? Infinity)) context.counts.remember(key, tally);
    return tally;
  });
}

/** Where there are no statistics to speak of, a sample stands in. Null if there is neither. */
export function estimateRows(
  context: Context,
  table: Table,
  bound: BoundFilters,
  mode: "estimate" | "sample",
): Promise<Count | null> {
  const { counts } = context.database;
  const budget = queryBudget(context);
  const countedAt = new Date();
  return explaining(context, bound, async () => {
    if (table.kind === "view" || table.derived) return null;
    const stated =
      mode === "estimate" ? await counts.byStatistics(table, bound.filters, budget) : null;
    const count = stated ?? (await counts.bySample(table, bound.filters, budget));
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
  return JSON.stringify([table.schema, table.name.name, table.version, identity, scope]);
}
