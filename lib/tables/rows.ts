import type { Total } from "../engines/types";
import { invalid, type Input } from "../failure";
import type { Cursor } from "../paging/cursor";
import { pageCount } from "../paging/series";
import { withTable } from "./catalog";
import { chooseFields, type Fields } from "./columns";
import { countRows } from "./count";
import { findEnd } from "./cursors";
import { explaining } from "./explain";
import { readHitWindow } from "./hit-window";
import { openHits } from "./hits";
import { openList, type List, type ListRequest } from "./list";
import { cursorNeighbours, numberedNeighbours, rowCursors, type Neighbours } from "./neighbours";
import { findOpening, type PlaceRequest } from "./places";
import { searchSetupOf, type SearchSetup } from "./search";
import type { Context } from "./source";
import { readWindow } from "./table-window";

export interface PageRequest extends ListRequest {
  limit?: number;
  fields?: Fields;
  place?: PlaceRequest;
  skip?: { rows: number; input: Input };
  until?: Input;
  includeTotal?: boolean;
  includeCursors?: boolean;
  truncate?: number;
  /** Whether each row holds the key's columns, even if `fields` leaves them out. */
  includeKey?: boolean;
  /** Whether the links' cursors are for a place of the kind `beside`. */
  linksBetween?: boolean;
}

export interface Page {
  /** Each row as JSON text. */
  rows: string[];
  /** The columns that were asked for, and those of the key. A physical id is in neither. */
  fields: string[];
  key: string[];
  /** The cells that were cut, if cutting was asked for. */
  truncated?: { row: number; column: string }[];
  cursors?: string[];
  neighbours: Neighbours;
  limit: number;
  paging: "keyset" | "offset";
  indexed: boolean;
  advice: string | null;
  /** Whether it has fewer rows than its limit because they are large. */
  endedEarly: boolean;
  number?: number;
  total?: number;
  /** In place of the total, where a search engine knows only this much. */
  atLeast?: number;
  search?: { method: SearchSetup["method"]; ranked: boolean; cutOff: boolean };
}

const SEARCH_HELP =
  "Another word, a filter on an indexed column, or a full-text index would leave less to read.";

export function readPage(context: Context, name: string, request: PageRequest): Promise<Page> {
  return withTable(context, name, async (table) => {
    const { settings } = context;
    const { truncate } = request;
    const limit = Math.min(request.limit ?? settings.limit, settings.maxLimit);
    const asked = chooseFields(table, request.fields);
    const key = table.key.filter(({ physical }) => !physical);
    const fields = request.includeKey ? [...new Set([...asked, ...key])] : asked;
    const hits = await openHits(context, table, request);
    const list = hits ?? (await openList(context, table, request));
    const opening = await findOpening(context, list, request.place, limit);
    const end =
      opening.end ??
      (request.until && (await findEnd(context, list, request.until, opening.cursor)));
    const wanted = {
      fields,
      truncate,
      limit,
      cursor: passOver(context, opening.cursor, request.skip),
      until: end?.cursor,
    };
    const suspects = [...list.suspects, ...opening.suspects, ...(end?.suspects ?? [])];
    const window = hits
      ? await readHitWindow(context, hits, wanted)
      : await explaining(
          context,
          { suspects, advice: list.advice, help: request.search && SEARCH_HELP },
          () => readWindow(context, list, wanted),
        );
    const tally = request.includeTotal ? await totalOf(context, list) : undefined;
    const total = tally?.relation === "exact" ? tally.count : undefined;
    const number = request.place?.kind === "page" ? request.place.number : undefined;
    const byCursor = cursorNeighbours(
      list,
      { ...wanted, until: opening.end ? undefined : wanted.until },
      window,
      request.linksBetween,
    );
    const deepest = Math.min(Math.floor(settings.maxOffset / limit) + 1, settings.maxPages);
    const last = total === undefined ? undefined : pageCount(total, limit);
    return {
      rows: window.rows.map(({ json }) => json),
      fields: asked.map((column) => column.name),
      key: key.map((column) => column.name),
      truncated:
        truncate === undefined
          ? undefined
          : window.rows.flatMap(({ cut }, row) => cut.map(({ name }) => ({ row, column: name }))),
      cursors: request.includeCursors ? rowCursors(list, wanted.cursor, window) : undefined,
      neighbours: number
        ? numberedNeighbours(
            { current: number, last, deepest, short: !!window.endedEarly },
            byCursor,
          )
        : byCursor,
      limit,
      paging: number || table.key.length === 0 ? "offset" : (hits?.results.paging ?? "keyset"),
      indexed: list.plan.complete,
      advice: list.advice,
      endedEarly: !!window.endedEarly,
      number,
      total,
      atLeast: total === undefined ? tally?.count : undefined,
      search: request.search && {
        method: searchSetupOf(context, table).method,
        ranked: !!(hits ?? list.table.derived),
        cutOff: !!window.cutOff,
      },
    };
  });
}

async function totalOf(context: Context, list: List): Promise<Total> {
  return (
    list.results?.total({}) ?? {
      count: (await countRows(context, list.table, list)).count,
      relation: "exact",
    }
  );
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
