/** What a column looks like: its totals and a histogram. It reads every matching row, so it is a count. */
import type { Decimal } from "decimal.js";
import type { BinCounts, ColumnRows, Totals } from "@/lib/db/features/summary";
import { withTable } from "../../catalog/describe";
import { countLimits, type Context } from "../../context/context";
import type { ChosenColumn, Selection } from "../../context/selection";
import { explainFailure } from "../../list/explain-failure";
import { bindFilters } from "../../list/filters";
import { columnAt } from "../../list/paths";
import { formatTime, storedAs } from "../../list/periods";
import { Exact, numberEdges, timeEdges } from "./edges";

export interface SummaryRequest extends Selection {
  column: ChosenColumn;
  zone: string;
}

/** A number is a string where the column's own values are shown so, or where JSON would round it. */
type Shown = number | string;

/** The values from `from`, up to but not including `to`. A last bin with neither holds those that fit no other. */
export interface Bin {
  from: Shown | null;
  to: Shown | null;
  count: number;
}

export interface Summary extends Omit<Totals, "numbers"> {
  sum: Shown | null;
  mean: Shown | null;
  histogram: Bin[];
}

type Numbers = NonNullable<Totals["numbers"]>;

export function readSummary(
  context: Context,
  name: string,
  request: SummaryRequest,
): Promise<Summary> {
  return withTable(context, name, async (table) => {
    const { paths, summaries } = context.database;
    const chosen = await columnAt(context, table, request.column, request.column.input);
    const bound = await bindFilters(context, table, request);
    const rows = { ...paths.forEveryRow(table, chosen), filters: bound.filters };
    return explainFailure(context, bound, async () => {
      const { numbers, ...totals } = await summaries.totals(rows, countLimits(context));
      const plain = { ...totals, sum: null, mean: null, histogram: [] };
      // Any large number could be a Unix time, so numbers are taken for times only where the column says so.
      const namesTime = !!chosen.clock || /date|time/i.test(chosen.type);
      const mayBeTimes = namesTime || !numbers || numbers.count * 2 < totals.count;
      const times =
        totals.count > 0 && mayBeTimes && (await summarizeTimes(context, rows, request.zone));
      return {
        ...plain,
        ...(times || (numbers && (await summarizeNumbers(context, rows, numbers)))),
      };
    });
  });
}

async function summarizeTimes(
  context: Context,
  rows: ColumnRows,
  zone: string,
): Promise<Partial<Summary> | null> {
  const { calendar, summaries } = context.database;
  const limits = countLimits(context);
  const axis = rows.column.sortable && (await calendar.axis(rows.table, rows.column, limits));
  const extent = axis && (await calendar.extent({ ...rows, axis, seek: false }, limits));
  if (!axis || !extent) return null;
  const edges = timeEdges(extent, zone, axis.dateOnly).map((edge) => storedAs(edge, axis.dateOnly));
  const counts = await summaries.countTimes(rows, axis, edges, limits);
  return histogramOf(
    edges.map((seconds) => formatTime(seconds, axis.dateOnly)),
    counts,
  );
}

async function summarizeNumbers(
  context: Context,
  rows: ColumnRows,
  numbers: Numbers,
): Promise<Partial<Summary>> {
  const { axis, sums } = numbers;
  const parts = axis.sums.flatMap((part, i) =>
    sums[i] === null ? [] : { ...part, text: sums[i]! },
  );
  const isFloat = parts.some((part) => part.isFloat);
  const show = (number: Decimal): Shown => {
    const rounded = number.toNumber();
    const fits =
      isFloat || (number.eq(rounded) && (!number.isInteger() || Number.isSafeInteger(rounded)));
    return !axis.shownAsText && fits && Number.isFinite(rounded) ? rounded : number.toFixed();
  };
  const sum = Exact.sum(...parts.map(({ text, scale = 1 }) => new Exact(text).times(scale)));
  const edges = numberEdges(numbers.low, numbers.high, numbers.areWhole);
  const counts = await context.database.summaries.countNumbers(
    rows,
    axis,
    edges.map((edge) => edge.toFixed()),
    countLimits(context),
  );
  return {
    ...histogramOf(edges.map(show), counts),
    // The database's own text keeps the scale of a decimal type, as in 10.50.
    sum: axis.shownAsText && parts.length === 1 ? parts[0]!.text : show(sum),
    mean: axis.shownAsText && numbers.mean ? numbers.mean : sum.div(numbers.count).toNumber(),
  };
}

function histogramOf(edges: Shown[], { bins, others, nulls }: BinCounts): Partial<Summary> {
  const histogram: Bin[] = bins.map((count, i) => ({ from: edges[i]!, to: edges[i + 1]!, count }));
  if (others > 0) histogram.push({ from: null, to: null, count: others });
  return { count: histogram.reduce((total, { count }) => total + count, 0), nulls, histogram };
}
