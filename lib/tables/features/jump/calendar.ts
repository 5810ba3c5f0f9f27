import { plainTerm } from "@/lib/paging/order";
import { invalid } from "@/lib/shared/failure";
import { withTable } from "../../catalog/describe";
import { columnLimits, countLimits, scanLimits, type Context } from "../../context/context";
import type { ChosenColumn } from "../../context/selection";
import { explainFailure } from "../../list/explain-failure";
import { bindFilters } from "../../list/filters";
import { findSort, listOf, shouldUseIndex, type ListRequest } from "../../list/list";
import { sortableAt } from "../../list/paths";
import {
  boundsOf,
  dayOf,
  edgesOf,
  formatTime,
  storedAs,
  type Bounds,
  type Unit,
} from "../../list/periods";

export interface CalendarRequest extends ListRequest {
  column: ChosenColumn;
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
  /** What selects its rows: bounds, or for a member of JSON the years, months or days that it is made of. */
  selection: Bounds | { during: string[] };
  hasRows: boolean;
  count?: number;
}

const MAX_PERIODS = 5000;

export function readCalendar(
  context: Context,
  name: string,
  request: CalendarRequest,
): Promise<Period[]> {
  return withTable(context, name, async (described) => {
    const { calendar, paths, nullsHigh } = context.database;
    const { unit, zone, from, to } = request;
    const chosen = await sortableAt(context, described, request.column, request.column.input);
    const { table, column } = paths.forEveryRow(described, chosen);
    // The sort goes only into links, but a wrong one is better refused here.
    await findSort(context, described, request);
    const list = listOf(
      context,
      table,
      [plainTerm(column, false, nullsHigh)],
      await bindFilters(context, described, request),
    );
    return explainFailure(context, list, async () => {
      const axis = await calendar.axis(table, column, columnLimits(context, table, column));
      if (!axis)
        throw invalid(request.column.input, `"${column.name}" does not hold dates or times.`);
      const line = {
        table,
        filters: list.filters,
        column,
        axis,
        seek: await shouldUseIndex(context, list),
      };
      const extent = await calendar.extent(line, scanLimits(context));
      if (!extent) return [];

      // A date is the same day in every zone. Read as midnight UTC, it would be the day before in America.
      const days = extent.map((seconds) => dayOf(seconds, axis.dateOnly ? "UTC" : zone));
      const edges = edgesOf({ first: days[0]!, last: days[1]!, unit, zone, from, to }, MAX_PERIODS);
      if (!edges) {
        throw invalid(
          { parameter: "unit", value: unit },
          `it would give over ${MAX_PERIODS} periods. Give a longer one, or from and to.`,
        );
      }
      if (edges.length < 2) return [];

      const stored = edges.map((edge) => storedAs(edge, axis.dateOnly));
      const counts = request.includeTotal
        ? await calendar.countPerPeriod(line, stored, countLimits(context))
        : undefined;
      const occupied = counts ?? (await calendar.occupied(line, stored, scanLimits(context)));
      return edges.slice(1).map((end, i) => ({
        from: formatTime(edges[i]!.instant),
        to: formatTime(end.instant),
        selection: column.member
          ? { during: partsOf(edges[i]!.date, unit) }
          : boundsOf(edges[i]!, end, axis.dateOnly),
        hasRows: occupied.has(i),
        count: counts && (counts.get(i) ?? 0),
      }));
    });
  });
}

/** Names the years, months or days that make up the period that begins on this date. */
function partsOf(date: number, unit: Unit): string[] {
  const first = dayOf(date, "UTC");
  if (unit === "week")
    return Array.from({ length: 7 }, (_, days) => first.add({ days }).toString());
  if (unit === "quarter")
    return [0, 1, 2].map((months) => first.add({ months }).toString().slice(0, 7));
  return [first.toString().slice(0, { year: 4, month: 7, day: 10 }[unit])];
}
