import { pageCount } from "@/lib/paging/series";
import { visibleKey, type Table } from "@/lib/schema/table";
import type { HitTotal } from "@/lib/search-engines/types";
import { searchSetupOf } from "../catalog/search-setup";
import type { Context } from "../context/context";
import type { List } from "../list/list";
import type { PageBounds } from "./bounds";
import { takeLabels } from "./labels";
import { numberedTargets, rowCursors, type LinkTargets } from "./link-targets";
import type { PageRows, RowFormat } from "./page-rows";
import type { Page, PageRequest } from "./types";

/** What the earlier steps of `readPage` have found. */
interface PageParts {
  table: Table;
  list: List;
  format: RowFormat;
  bounds: PageBounds;
  rows: PageRows;
  byCursor: LinkTargets;
  total: HitTotal | undefined;
  askedAt: number;
}

export function assemblePage(context: Context, request: PageRequest, parts: PageParts): Page {
  const { table, list, format, bounds, total } = parts;
  const { endedEarly, cutOff, scanned, readAt = parts.askedAt } = parts.rows;
  const { rows, labels } = takeLabels(parts.rows.rows, format.labelled ?? []);
  const exactTotal = total?.relation === "exact" ? total.count : undefined;
  const number = request.place?.kind === "page" ? request.place.number : undefined;
  return {
    rows: rows.map(({ json }) => json),
    fields: format.asked.map(({ name }) => name),
    key: visibleKey(table).map(({ name }) => name),
    truncated:
      format.truncate === undefined
        ? undefined
        : rows.flatMap(({ truncated }, row) =>
            truncated.map(({ name }) => ({ row, column: name })),
          ),
    labels: format.labelled && labels,
    cursors: request.includeCursors ? rowCursors(list, bounds.cursor, parts.rows) : undefined,
    linkTargets: linkTargetsOf(context, request, parts, exactTotal),
    limit: bounds.limit,
    paging: number || list.table.key.length === 0 ? "offset" : (list.results?.paging ?? "keyset"),
    indexed: list.indexed,
    advice: list.advice,
    endedEarly: !!endedEarly,
    scanned,
    readAt: request.maxAgeSeconds === undefined ? undefined : new Date(readAt),
    following: parts.rows.following,
    number,
    total: exactTotal,
    atLeast: exactTotal === undefined ? total?.count : undefined,
    search: request.search && {
      method: searchSetupOf(context, table).method,
      ranked: !!(list.results ?? list.table.subquery),
      cutOff: !!cutOff,
    },
  };
}

/** A page that was asked for by number links by number. Any other links by cursor. */
function linkTargetsOf(
  { settings }: Context,
  { place }: PageRequest,
  { bounds: { limit }, rows, byCursor }: PageParts,
  total: number | undefined,
): LinkTargets {
  if (place?.kind !== "page") return byCursor;
  const numbering = {
    current: place.number,
    last: total === undefined ? undefined : pageCount(total, limit),
    deepest: Math.min(Math.floor(settings.maxOffset / limit) + 1, settings.maxPages),
    endedEarly: !!rows.endedEarly,
  };
  return numberedTargets(numbering, byCursor);
}
