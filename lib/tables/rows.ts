import { type Input, invalid } from "../failure";
import type { Cursor } from "../paging/cursor";
import { chooseFields, type Fields, withTable } from "./catalog";
import { countRows } from "./count";
import { explaining } from "./explain";
import { type ListRequest, openList } from "./list";
import { cursorNeighbours, type Neighbours, numberedNeighbours, rowCursors } from "./neighbours";
import { findEnd, findOpening, type PlaceRequest } from "./places";
import type { Context } from "./source";
import { readWindow } from "./window";

export interface PageRequest extends ListRequest {
  limit?: number;
  fields?: Fields;
  place?: PlaceRequest;
  skip?: { rows: number; input: Input };
  until?: Input;
  includeTotal?: boolean;
  includeCursors?: boolean;
  truncate?: number;
}

export interface Page {
  /** Each row as JSON text. */
  rows: string[];
  /** The cells that were cut, if cutting was asked for. */
  truncated?: { row: number; column: string }[];
  cursors?: string[];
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
    const { truncate } = request;
    const limit = Math.min(request.limit ?? settings.limit, settings.maxLimit);
    const fields = chooseFields(table, request.fields);
    const list = await openList(context, table, request);
    const opening = await findOpening(context, list, request.place, limit);
    const end = request.until && (await findEnd(context, list, request.until, opening.cursor));
    const wanted = {
      fields,
      truncate,
      limit,
      cursor: passOver(context, opening.cursor, request.skip),
      until: end?.cursor,
    };
    const suspects = [...list.suspects, ...opening.suspects, ...(end?.suspects ?? [])];
    const window = await explaining(context, { suspects, advice: list.advice }, () =>
      readWindow(context, list, wanted),
    );

    const counted = request.includeTotal
      ? (await countRows(context, table, list)).count
      : undefined;
    const total =
      counted === undefined
        ? undefined
        : { rows: counted, pages: Math.max(1, Math.ceil(counted / limit)) };
    const number = request.place?.kind === "page" ? request.place.number : undefined;
    const byCursor = cursorNeighbours(list, wanted, window);
    const deepest = Math.floor(settings.maxOffset / limit) + 1;
    return {
      rows: window.rows.map(({ json }) => json),
      truncated:
        truncate === undefined
          ? undefined
          : window.rows.flatMap(({ cut }, row) => cut.map(({ name }) => ({ row, column: name }))),
      cursors: request.includeCursors ? rowCursors(list, wanted.cursor, window) : undefined,
      neighbours: number
        ? numberedNeighbours({ current: number, last: total?.pages, deepest }, byCursor)
        : byCursor,
      limit,
      paging: number || table.key.length === 0 ? "offset" : "keyset",
      indexed: list.plan.complete,
      advice: list.advice,
      number,
      total,
    };
  });
}

/** Rows are passed in the direction that the cursor reads. */
function passOver({ settings }: Context, cursor: Cursor, skip: PageRequest["skip"]): Cursor {
  if (!skip) return cursor;
  if (skip.rows > settings.maxOffset) {
    throw invalid(
      skip.input,
      `at most ${settings.maxOffset} rows can be passed over. Start from a nearer landmark.`,
    );
  }
  return { ...cursor, offset: cursor.offset + (cursor.backward ? -skip.rows : skip.rows) };
}
