/** Turns each way of naming a place into a cursor. */
import { invalid, type Input } from "../failure";
import { formatColumnName } from "../names";
import { forwardFrom, LAST_PAGE, type Cursor } from "../paging/cursor";
import { START, type Place } from "../paging/place";
import type { Column } from "../paging/table";
import { findColumn } from "./columns";
import { openBeside, openCursor, type Opening } from "./cursors";
import { explaining, type Suspect } from "./explain";
import type { List } from "./list";
import { findShare } from "./sampling";
import { columnBudget, type Context } from "./source";

export type PlaceRequest =
  | { kind: "cursor" | "start"; input: Input }
  | { kind: "page" | "percent"; number: number; input: Input }
  | { kind: "beside"; after: Input | undefined; before: Input | undefined }
  | { kind: "last"; values: { column: string; input: Input }[] };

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
