/** Turns each way of naming a place into a cursor. */
import { Failure, type Input, invalid } from "../failure";
import { formatColumnName } from "../names";
import { type Cursor, decodeCursor } from "../paging/cursor";
import { START, type Values } from "../paging/place";
import { isShortened, stillHolds } from "../paging/shorten";
import { blaming, type Suspect } from "./blame";
import { findColumn } from "./catalog";
import type { List } from "./list";
import { type Context, queryBudget } from "./source";

export type PlaceRequest =
  | { kind: "cursor"; input: Input }
  | { kind: "page"; number: number; input: Input }
  | { kind: "last"; values: { column: string; input: Input }[] };

export interface Opening {
  cursor: Cursor;
  suspects: Suspect[];
}

export const FIRST_PAGE: Cursor = { place: START, backward: false, offset: 0 };

export async function findOpening(
  context: Context,
  list: List,
  request: PlaceRequest | undefined,
  limit: number,
): Promise<Opening> {
  switch (request?.kind) {
    case undefined:
      return { cursor: FIRST_PAGE, suspects: [] };
    case "cursor":
      return openCursor(context, list, request.input);
    case "last":
      return openAfterValues(context, list, request.values);
    case "page": {
      const offset = (request.number - 1) * limit;
      const { maxOffset } = context.settings;
      if (offset > maxOffset) {
        throw invalid(
          request.input,
          `numbered pages reach only ${maxOffset} rows deep. Follow the cursor links, which have no limit.`,
        );
      }
      return { cursor: { ...FIRST_PAGE, offset }, suspects: [] };
    }
  }
}

async function openCursor(
  context: Context,
  { table, order }: List,
  input: Input,
): Promise<Opening> {
  const { place, backward, offset } = decodeCursor(table, order, input);
  if (table.key.length > 0 && Math.abs(offset) > context.settings.maxOffset) {
    throw invalid(
      input,
      "this cursor was made when the table had no key. Start again from the first page.",
    );
  }
  const suspects = place.values.flatMap((value, i) =>
    typeof value === "string" ? [{ column: order[i]!.column, value, input }] : [],
  );
  let values = place.values as Values;
  if (place.values.some(isShortened)) {
    const found = await blaming(context, suspects, () =>
      context.database.findValues(table, order, place.values, queryBudget(context)),
    );
    if (!found || !stillHolds(place.values, found)) {
      const reason =
        "This cursor stands on a row with a very long value, and that row has changed or gone.";
      throw new Failure("gone", `${reason} Go on from an earlier link.`, input);
    }
    values = place.values.map((value, i) => (isShortened(value) ? found[i]! : value));
  }
  return { cursor: { place: { values, side: place.side }, backward, offset }, suspects };
}

async function openAfterValues(
  context: Context,
  { table, order }: List,
  given: { column: string; input: Input }[],
): Promise<Opening> {
  const leading = order.slice(0, given.length).map(({ column }) => column);
  const suspects: Suspect[] = [];
  for (const { column: name, input } of given) {
    const column = findColumn(table, name, input);
    const position = leading.indexOf(column);
    if (position < 0 || suspects[position]) {
      const names = order
        .filter((term) => !term.column.physical)
        .map((term) => formatColumnName(term.column.name));
      const hint = names.length > 0 ? `, which is ${names.join(", ")}` : "; give a sort";
      throw invalid(input, `values go with the leading columns of the order${hint}.`);
    }
    suspects[position] = {
      column,
      input,
      value: await context.database.bindValue(table, column, input, queryBudget(context)),
    };
  }
  const values = suspects.map(({ value }) => value);
  return { cursor: { place: { values, side: "after" }, backward: false, offset: 0 }, suspects };
}
