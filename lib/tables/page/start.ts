/** Turns each way of saying where a page starts (a cursor, a value, a percentage, a page number) into a cursor. */
import { forwardFrom, LAST_PAGE, type Cursor } from "@/lib/paging/cursor";
import { START, type Place } from "@/lib/paging/place";
import { formatColumnName } from "@/lib/schema/names";
import type { Column } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import { findColumn } from "../catalog/columns";
import { columnLimits, type Context } from "../context/context";
import { findRowAtFraction } from "../features/sample/sampling";
import { explainFailure, type UserValue } from "../list/explain-failure";
import type { List } from "../list/list";
import { openBetween, openCursor, type PageStart } from "./cursors";

export type PlaceRequest =
  | { kind: "cursor" | "start"; input: Input }
  | { kind: "page" | "percent"; number: number; input: Input }
  | { kind: "between"; after: Input | undefined; before: Input | undefined }
  | { kind: "last"; values: { column: string; input: Input }[] };

export async function findStart(
  context: Context,
  list: List,
  request: PlaceRequest | undefined,
  limit: number,
): Promise<PageStart> {
  if (request && (list.results || list.table.subquery)) refuseByRelevance(list, request);
  switch (request?.kind) {
    case undefined:
      return { cursor: forwardFrom(START), userValues: [] };
    case "cursor":
      return openCursor(context, list, request.input);
    case "between":
      return openBetween(context, list, request.after, request.before);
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
        userValues: [],
      };
    case "page": {
      const offset = (request.number - 1) * limit;
      const { maxOffset, maxPages } = context.settings;
      if (offset > maxOffset || request.number > maxPages) {
        const depth = offset > maxOffset ? `${maxOffset} rows deep` : `page ${maxPages}`;
        throw invalid(
          request.input,
          `numbered pages reach only ${depth}. Follow the cursor links, or use landmarks.`,
        );
      }
      return { cursor: forwardFrom(START, offset), userValues: [] };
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

interface NamedInput {
  column: Column;
  input: Input;
}

/** Checks that these are the order's leading columns, and puts them in its order. */
function inOrder({ table, order }: List, named: { column: string; input: Input }[]): NamedInput[] {
  const leading = order.slice(0, named.length).map(({ column }) => column);
  const given: NamedInput[] = [];
  for (const { column: name, input } of named) {
    const column =
      order.find((term) => term.column.path && term.column.name === name)?.column ??
      findColumn(table, name, input);
    const position = leading.indexOf(column);
    if (position < 0 || given[position]) {
      const names = order
        .filter((term) => !term.column.physical)
        .map(({ column: { name, path } }) => (path ? name : formatColumnName(name)));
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
  given: NamedInput[],
  side: Place["side"],
): Promise<PageStart> {
  const userValues: UserValue[] = [];
  for (const { column, input } of given) {
    const value = await context.database.bindValue(
      table,
      column,
      input,
      columnLimits(context, table, column),
    );
    userValues.push({ column, input, value });
  }
  return {
    cursor: forwardFrom({ values: userValues.map(({ value }) => value), side }),
    userValues,
  };
}

async function openAtPercent(
  context: Context,
  list: List,
  percent: number,
  input: Input,
): Promise<Cursor> {
  if (percent === 0) return forwardFrom(START);
  if (percent === 100) return LAST_PAGE;
  const values = await explainFailure(context, list, () =>
    findRowAtFraction(context, list, percent / 100, input),
  );
  return forwardFrom(values ? { values, side: "before" } : START);
}
