/**
 * Chooses between two ways to a page: along the order's index, testing each row, or through a filter's index, sorting
 * what it finds. Statistics cannot tell, since they do not say where in the order the matches lie: last week's rows may
 * be a hundredth of a table, and all at its end. So both ways are tried, a little further each time, until one succeeds.
 */
import type { IndexSeek, Lookup } from "@/lib/paging/lookups";
import { FEW_ROWS, givesOrder } from "@/lib/paging/plan";
import type { Compiler } from "../dialect/compiler";
import type { Branch, RowQuery, Seek } from "../dialect/row-query";
import type { Run, RunOptions } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { all, integer, join, raw, sql, type Sql } from "../sql/fragments";
import { unionAll } from "../sql/select";

/** Asks whether the next `along` rows in the order fill the page, or whether a filter has at most `matches` rows. */
type Probe = { along: number } | { matches: number };

/** The first probes. They take a few milliseconds, and settle most pages. */
function shortProbes(wanted: number, candidates: Lookup[]): Probe[] {
  // Even the first match of an indirect lookup may cost a scan of the other table.
  const cheapest = candidates.some(({ indirect }) => indirect) ? [] : [{ matches: wanted }];
  return [...cheapest, { along: 20 * wanted }, { matches: FEW_ROWS }];
}

/** The later probes. Sorting more matches than the last allows can take longer than scanning ten million rows. */
const LONG_PROBES: Probe[] = [
  { along: 50_000 },
  { matches: 500_000 },
  { along: 500_000 },
  { matches: 1_000_000 },
];

const ORDER_INDEX = -1;

/**
 * Returns the lookup that finds the query's rows soonest, or undefined if the order's index may do as well. With
 * `briefly`, it gives up after the first probes.
 */
export async function chooseLookup(
  { compiler, executor }: Backend,
  query: RowQuery,
  options: RunOptions,
  briefly: boolean,
): Promise<Lookup | undefined> {
  const { plan, filters, ranges, limit, offset } = query;
  const candidates = plan.lookups.filter(({ seeks }) => seeks.length > 0);
  if (!plan.index || candidates.length === 0 || ranges.length === 0) return undefined;

  const run = executor.with(options);
  const wanted = offset + limit;
  const served = plan.residual.filter((test) =>
    candidates.some(({ serves }) => serves.includes(test)),
  );
  const byFilter = await Promise.all(
    candidates.map(({ seeks }) =>
      Promise.all(seeks.map((one) => seekFilter(compiler, run, query, one))),
    ),
  );
  const areFew = (seeks: Seek[], rows: number): Sql =>
    all(seeks.map(({ branches }) => sql`NOT ${hasMore(branches, rows)}`));
  const inOrder = await compiler.seek(run, {
    ...query,
    filters: filters.filter((test) => !plan.residual.includes(test)),
    plan: { ...plan, lookups: [], residual: [] },
  });
  const passes = all(served.map(compiler.condition));

  const rounds = givesOrder(plan) ? [shortProbes(wanted, candidates)] : [[{ matches: FEW_ROWS }]];
  // So many matches are cheap to sort only if the index alone tells which rows pass.
  if (
    !briefly &&
    givesOrder(plan) &&
    candidates.length === 1 &&
    served.length === plan.residual.length
  )
    rounds.push(LONG_PROBES);
  for (const probes of rounds) {
    const cases = probes.flatMap((probe) =>
      "along" in probe
        ? sql`WHEN ${fillsPage(inOrder.branches, passes, probe.along, wanted)} THEN ${integer(ORDER_INDEX)}`
        : byFilter.map((seeks, i) => sql`WHEN ${areFew(seeks, probe.matches)} THEN ${integer(i)}`),
    );
    const [row] = await executor.with({ ...options, followIndex: byFilter[0]![0]!.followIndex })<{
      chosen: number | bigint | null;
    }>(sql`SELECT CASE ${join(cases, " ")} END AS chosen`);
    if (row!.chosen !== null) return candidates[Number(row!.chosen)];
  }
  return undefined;
}

/** Writes a read of a filter's index in its own order, which leaves the planner no other way. */
function seekFilter(
  compiler: Compiler,
  run: Run,
  query: RowQuery,
  { index, tests }: IndexSeek,
): Promise<Seek> {
  const plan = { index, coversOrder: true, ordering: index.terms, tieOrder: [], split: null };
  return compiler.seek(run, {
    ...query,
    filters: tests,
    plan: { ...plan, lookups: [], residual: [] },
    ranges: [[]],
    offset: 0,
  });
}

/** Writes a test of whether the branches have more than `rows` rows. */
function hasMore(branches: Branch[], rows: number): Sql {
  return anyRow(
    sql`${unionAll(branches, [raw("1 AS one")], rows + 1)} LIMIT 1 OFFSET ${integer(rows)}`,
  );
}

/** Writes a test of whether `wanted` of the next `rows` rows pass, or the list ends within them. */
function fillsPage(branches: Branch[], passes: Sql, rows: number, wanted: number): Sql {
  const next = unionAll(branches, [sql`CASE WHEN ${passes} THEN 1 ELSE 0 END AS passes`], rows);
  const enough = sql`SELECT 1 AS one FROM (${next} LIMIT ${integer(rows)}) AS ahead
    WHERE passes = 1 LIMIT 1 OFFSET ${integer(wanted - 1)}`;
  return sql`${anyRow(enough)} OR NOT ${hasMore(branches, rows)}`;
}

/** EXISTS would let a planner drop the ORDER BY, which is what holds it to an index. */
function anyRow(select: Sql): Sql {
  return sql`((${select}) IS NOT NULL)`;
}
