/** Turns each way of naming a place into a cursor. */
import { Failure, invalid, isFailure, type Input } from "../failure";
import { formatColumnName } from "../names";
import { decodeCursor, type Cursor } from "../paging/cursor";
import { END, START, type Place, type Values } from "../paging/place";
import { isShortened } from "../paging/shorten";
import type { Column } from "../paging/table";
import { findColumn } from "./catalog";
import { explaining, type Suspect } from "./explain";
import type { List } from "./list";
import { findShare } from "./sampling";
import { columnBudget, queryBudget, type Context } from "./source";

export type PlaceRequest =
  | { kind: "cursor" | "start"; input: Input }
  | { kind: "page" | "percent"; number: number; input: Input }
  | { kind: "beside"; after: Input | undefined; before: Input | undefined }
  | { kind: "last"; values: { column: string; input: Input }[] };

export interface Opening {
  cursor: Cursor;
  suspects: Suspect[];
  /** Where the list is taken to end, if the place says that too. */
  end?: Opening;
}

export function forwardFrom(place: Place, offset = 0): Cursor {
  return { place, backward: false, offset };
}

export const LAST_PAGE: Cursor = { place: END, backward: true, offset: 0 };

export async function findOpening(
  context: Context,
  list: List,
  request: PlaceRequest | undefined,
  limit: number,
): Promise<Opening> {
  if (request && (list.results || list.table.derived)) refuseByRelevance(list, request);
  switch (request?.kind) {
    case undefined:
      return { cursor: forwardFrom(START), suspects: [] };
    case "cursor":
      return openCursor(context, list, request.input);
    case "beside":
      return openBeside(context, list, request.after, request.before);
    case "last":
      return openAtValues(context, list, inOrder(list, request.values), "after");
    case "start": {
      const column = list.order[0]?.column;
      if (!column || column.physical)
        throw invalid(request.input, "this table has no key to start in; give a sort.");
      return openAtValues(context, list, [{ column, input: request.input }], "before");
    }
    case "percent":
      return {
        cursor: await openAtPercent(context, list, request.number, request.input),
        suspects: [],
      };
    case "page": {
      const offset = (request.number - 1) * limit;
      const { maxOffset, maxPages } = context.settings;
      if (offset > maxOffset || request.number > maxPages) {
        const reach = offset > maxOffset ? `${maxOffset} rows deep` : `page ${maxPages}`;
        throw invalid(
          request.input,
          `numbered pages reach only ${reach}. Follow the cursor links, or use landmarks.`,
        );
      }
      return { cursor: forwardFrom(START, offset), suspects: [] };
    }
  }
}

function refuseByRelevance({ results }: List, request: PlaceRequest): void {
  if (request.kind === "start" || request.kind === "last")
    throw invalid(
      request.kind === "last" ? request.values[0]!.input : request.input,
      "these results come by relevance, so no value names a place in them.",
    );
  if (results && request.kind === "percent" && request.number % 100 !== 0)
    throw invalid(
      request.input,
      "a search engine's results can be opened only at 0 or 100. Use landmarks.",
    );
}

/** The rows after one row's cursor, before another's, or between the two. */
async function openBeside(
  context: Context,
  list: List,
  after: Input | undefined,
  before: Input | undefined,
): Promise<Opening> {
  const far = before && (await openCursor(context, list, before));
  if (!after) return { ...far!, cursor: { ...far!.cursor, backward: true } };
  const near = await openCursor(context, list, after);
  const { place, backward, offset } = near.cursor;
  // A cursor that reads backwards stands between two rows already.
  const cursor = backward
    ? forwardFrom(place, offset)
    : list.table.key.length > 0
      ? forwardFrom({ ...place, side: "after" }, offset)
      : forwardFrom(place, offset + 1);
  if (far) checkComparable(list, cursor, far.cursor, before);
  return { ...near, cursor, end: far };
}

/** The cursor that `until` names. */
export async function findEnd(
  context: Context,
  list: List,
  input: Input,
  opening: Cursor,
): Promise<Opening> {
  const end = await openCursor(context, list, input);
  if (end.cursor.backward) throw invalid(input, "give a landmark, or the cursor of a next link.");
  checkComparable(list, opening, end.cursor, input);
  return end;
}

/** In a list with no key, only offsets from the first row can be compared. */
function checkComparable(list: List, opening: Cursor, end: Cursor, input: Input): void {
  const fromStart = ({ place }: Cursor): boolean =>
    place.values.length === 0 && place.side === "before";
  if (list.table.key.length === 0 && !(fromStart(end) && fromStart(opening))) {
    throw invalid(
      input,
      "in a table with no key, it works only on a walk from the first row or from a landmark.",
    );
  }
}

async function openCursor(
  context: Context,
  { table, order, results, scope }: List,
  input: Input,
): Promise<Opening> {
  const { place, backward, offset } = decodeCursor(table, order, input);
  if (table.key.length > 0 && Math.abs(offset) > context.settings.maxOffset) {
    throw invalid(
      input,
      "this cursor was made when the table had no key. Start again from the first page.",
    );
  }
  if (results) {
    const position = place.values.filter((value) => typeof value === "string");
    if (place.values.length > 0 && !results.isPosition(position))
      throw invalid(input, "this cursor names no place in the search engine's results.");
    return { cursor: { place: { ...place, values: position }, backward, offset }, suspects: [] };
  }
  const suspects = place.values.flatMap((value, i) =>
    typeof value === "string" ? [{ column: order[i]!.column, value, input }] : [],
  );
  let values = place.values as Values;
  if (place.values.some(isShortened)) {
    const found = await context.database.rows
      .findValues(table, order, place.values, scope ?? [], queryBudget(context))
      .catch((error: unknown) => {
        throw isFailure(error, "bad-value")
          ? invalid(input, "this cursor holds a value that its column cannot.")
          : error;
      });
    if (!found) {
      const reason =
        "This cursor stands on a row with a very long value, and that row has changed or gone.";
      throw new Failure("gone", `${reason} Go on from an earlier link.`, input);
    }
    values = place.values.map((value, i) => (isShortened(value) ? found[i]! : value));
  }
  return { cursor: { place: { values, side: place.side }, backward, offset }, suspects };
}

interface Given {
  column: Column;
  input: Input;
}

/** Checks that these are the order's leading columns, and puts them in its order. */
function inOrder({ table, order }: List, named: { column: string; input: Input }[]): Given[] {
  const leading = order.slice(0, named.length).map(({ column }) => column);
  const given: Given[] = [];
  for (const { column: name, input } of named) {
    const column = findColumn(table, name, input);
    const position = leading.indexOf(column);
    if (position < 0 || given[position]) {
      const names = order
        .filter((term) => !term.column.physical)
        .map((term) => formatColumnName(term.column.name));
      const hint = names.length > 0 ? `, which is ${names.join(", ")}` : "; give a sort";
      throw invalid(input, `values go with the leading columns of the order${hint}.`);
    }
    given[position] = { column, input };
  }
  return given;
}

async function openAtValues(
  context: Context,
  { table }: List,
  given: Given[],
  side: Place["side"],
): Promise<Opening> {
  const suspects: Suspect[] = [];
  for (const { column, input } of given) {
    const value = await context.database.bindValue(
      table,
      column,
      input,
      columnBudget(context, table, column),
    );
    suspects.push({ column, input, value });
  }
  return { cursor: forwardFrom({ values: suspects.map(({ value }) => value), side }), suspects };
}

async function openAtPercent(
  context: Context,
  list: List,
  percent: number,
  input: Input,
): Promise<Cursor> {
  if (percent === 0) return forwardFrom(START);
  if (percent === 100) return LAST_PAGE;
  const values = await explaining(context, list, () =>
    findShare(context, list, percent / 100, input),
  );
  return forwardFrom(values ? { values, side: "before" } : START);
}
