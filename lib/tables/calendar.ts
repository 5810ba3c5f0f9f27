import { invalid, type Input } from "../failure";
import { plainTerm } from "../paging/order";
import { withTable } from "./catalog";
import { findSortable } from "./columns";
import { explaining } from "./explain";
import { bindFilters } from "./filters";
import { listOf, suitsSeeking, type ListRequest } from "./list";
import { dayOf, edgesOf, type Edge, type Unit } from "./periods";
import { columnBudget, countBudget, scanBudget, type Context } from "./source";

export interface CalendarRequest extends ListRequest {
  column: { name: string; input: Input };
  unit: Unit;
  zone: string;
  /** Seconds since 1970. Only periods that overlap these are given. */
  from?: number;
  to?: number;
  includeTotal?: boolean;
}

export interface Period {
  from: string;
  to: string;
  /** The filter values that select its rows. */
  bounds: { gte: string } & ({ lt: string } | { lte: string });
  hasRows: boolean;
  count?: number;
}

const MAX_PERIODS = 5000;

export function readCalendar(
  context: Context,
  name: string,
  request: CalendarRequest,
): Promise<Period[]> {
  return withTable(context, name, async (table) => {
    const { times, nullsHigh } = context.database;
    const { unit, zone, from, to } = request;
    const column = findSortable(table, request.column.name, request.column.input);
    // The sort goes only into links, but a wrong one is better refused here.
    for (const { name } of request.sort?.items ?? [])
      findSortable(table, name, request.sort!.input);
    const list = listOf(
      context,
      table,
      [plainTerm(column, false, nullsHigh)],
      await bindFilters(context, table, request),
    );
    return explaining(context, list, async () => {
      const axis = await times.axis(table, column, columnBudget(context, table, column));
      if (!axis)
        throw invalid(request.column.input, `"${column.name}" does not hold dates or times.`);
      const line = {
        table,
        filters: list.filters,
        column,
        axis,
        seek: await suitsSeeking(context, list),
      };
      const extent = await times.extent(line, scanBudget(context));
      if (!extent) return [];

      // A date is that day wherever the caller is. As midnight UTC, it would be the day before in America.
      const days = extent.map((seconds) => dayOf(seconds, axis.dateOnly ? "UTC" : zone));
      const edges = edgesOf({ first: days[0]!, last: days[1]!, unit, zone, from, to }, MAX_PERIODS);
      if (!edges) {
        throw invalid(
          { parameter: "unit", value: unit },
          `it would give over ${MAX_PERIODS} periods. Give a longer one, or from and to.`,
        );
      }
      if (edges.length < 2) return [];

      const stored = edges.map((edge) => (axis.dateOnly ? edge.date : edge.instant));
      const counts = request.includeTotal
        ? await times.tally(line, stored, countBudget(context))
        : undefined;
      const occupied = counts ?? (await times.occupied(line, stored, scanBudget(context)));
      const bound = (edge: Edge): string =>
        axis.dateOnly ? iso(edge.date).slice(0, 10) : iso(edge.instant);
      return edges.slice(1).map((end, i) => ({
        from: iso(edges[i]!.instant),
        to: iso(end.instant),
        // Databases read only the years 1 to 9999 from ISO text.
        bounds: {
          gte: bound(edges[i]!).replace(/^0000.*/, "0001-01-01"),
          ...(bound(end).startsWith("+")
            ? { lte: "9999-12-31T23:59:59.999999Z" }
            : { lt: bound(end) }),
        },
        hasRows: occupied.has(i),
        count: counts && (counts.get(i) ?? 0),
      }));
    });
  });
}

function iso(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}
