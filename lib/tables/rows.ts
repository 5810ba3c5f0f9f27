import { Failure, type Input, isFailure } from "../failure";
import type { Column, Table } from "../paging/table";
import { blaming } from "./blame";
import { findColumn, withTable } from "./catalog";
import { countRows } from "./count";
import { type List, type ListRequest, openList } from "./list";
import { cursorNeighbours, type Neighbours, numberedNeighbours } from "./neighbours";
import { findOpening, type PlaceRequest } from "./places";
import type { Context } from "./source";
import { readWindow } from "./window";

export interface PageRequest extends ListRequest {
  limit?: number;
  fields?: { names: string[]; input: Input };
  place?: PlaceRequest;
  includeTotal?: boolean;
}

export interface Page {
  /** Each row as JSON text. */
  rows: string[];
  columns: Column[];
  neighbours: Neighbours;
  limit: number;
  paging: "keyset" | "offset";
  indexed: boolean;
  advice: string | null;
  number?: number;
  total?: { rows: number; pages: number };
}

export function readPage(context: Context, name: string, request: PageRequest): Promise<Page> {
  return withTable(context, name, async (table) => {
    const { settings } = context;
    const limit = Math.min(request.limit ?? settings.limit, settings.maxLimit);
    const columns = chooseFields(table, request.fields);
    const list = await openList(context, table, request);
    const { cursor, suspects } = await findOpening(context, list, request.place, limit);
    const window = await blaming(context, [...list.suspects, ...suspects], () =>
      readWindow(context, list, columns, cursor, limit),
    ).catch((error: unknown) => {
      throw withAdvice(error, list);
    });

    const counted = request.includeTotal ? await countRows(context, table, list) : undefined;
    const total =
      counted === undefined
        ? undefined
        : { rows: counted, pages: Math.max(1, Math.ceil(counted / limit)) };
    const number = request.place?.kind === "page" ? request.place.number : undefined;
    const byCursor = cursorNeighbours(list, cursor, window);
    const deepest = Math.floor(settings.maxOffset / limit) + 1;
    return {
      rows: window.rows.map(({ json }) => json),
      columns,
      neighbours: number
        ? numberedNeighbours({ current: number, last: total?.pages, deepest }, byCursor)
        : byCursor,
      limit,
      paging: number || table.key.length === 0 ? "offset" : "keyset",
      indexed: list.indexed,
      advice: list.advice,
      number,
      total,
    };
  });
}

function chooseFields(table: Table, fields: PageRequest["fields"]): Column[] {
  return fields
    ? [...new Set(fields.names)].map((name) => findColumn(table, name, fields.input))
    : table.columns;
}

function withAdvice(error: unknown, { advice }: List): unknown {
  if (!isFailure(error, "timeout")) return error;
  if (advice === null)
    return new Failure("timeout", `${error.message} A filter on an indexed column would help.`);
  return new Failure(
    "timeout",
    `${error.message} No index serves this order; the one in meta.advice would.`,
    { advice },
  );
}
