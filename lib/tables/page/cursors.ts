/** Decodes the cursors that callers give, checks them against the list, and restores any values that were shortened. */
import { decodeCursor, forwardFrom, type Cursor } from "@/lib/paging/cursor";
import type { Values } from "@/lib/paging/place";
import { isShortened } from "@/lib/paging/shorten";
import { Failure, invalid, isFailure, type Input } from "@/lib/shared/failure";
import { seekLimits, type Context } from "../context/context";
import type { UserValue } from "../list/explain-failure";
import type { List } from "../list/list";

export interface PageStart {
  cursor: Cursor;
  userValues: UserValue[];
  /** Where the page must end, when `page[after]` and `page[before]` are both given. */
  end?: PageStart;
}

/**
 * Starts after one row's cursor, before another's, or between the two, as JSON:API's `page[after]` and `page[before]`
 * do.
 */
export async function openBetween(
  context: Context,
  list: List,
  after: Input | undefined,
  before: Input | undefined,
): Promise<PageStart> {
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

/** Decodes the cursor that `until` gives. */
export async function findEnd(
  context: Context,
  list: List,
  input: Input,
  start: Cursor,
): Promise<PageStart> {
  const end = await openCursor(context, list, input);
  if (end.cursor.backward) throw invalid(input, "give a landmark, or the cursor of a next link.");
  checkComparable(list, start, end.cursor, input);
  return end;
}

/**
 * Refuses an end that cannot be compared with the start. In a list with no key, only offsets from the first row can be.
 */
function checkComparable(list: List, start: Cursor, end: Cursor, input: Input): void {
  const fromStart = ({ place }: Cursor): boolean =>
    place.values.length === 0 && place.side === "before";
  if (list.table.key.length === 0 && !(fromStart(end) && fromStart(start))) {
    throw invalid(
      input,
      "in a table with no key, it works only on a walk from the first row or from a landmark.",
    );
  }
}

export async function openCursor(
  context: Context,
  { table, order, results, scope }: List,
  input: Input,
): Promise<PageStart> {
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
    return { cursor: { place: { ...place, values: position }, backward, offset }, userValues: [] };
  }
  const userValues = place.values.flatMap((value, i) =>
    typeof value === "string" ? [{ column: order[i]!.column, value, input }] : [],
  );
  let values = place.values as Values;
  if (place.values.some(isShortened)) {
    const found = await context.database.rows
      .findValues(table, order, place.values, scope ?? [], seekLimits(context))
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
  return { cursor: { place: { values, side: place.side }, backward, offset }, userValues };
}
