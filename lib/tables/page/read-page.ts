import { visibleKey, type Table } from "@/lib/schema/table";
import type { HitTotal } from "@/lib/search-engines/types";
import { extend } from "@/lib/shared/extend";
import { withTable } from "../catalog/describe";
import { withPatience, type Context } from "../context/context";
import { countRows } from "../features/count/count";
import { openHits } from "../features/search-engine/hits";
import { explainFailure } from "../list/explain-failure";
import { followFields } from "../list/fields";
import { limitsFor, openList, tableForCursors, type List } from "../list/list";
import { assemblePage } from "./assemble";
import { findBounds, type PageBounds } from "./bounds";
import { readEngineRows } from "./engine-rows";
import { MAX_WAIT_SECONDS, readFollowedRows, type Follow } from "./follow";
import { findLabelled } from "./labels";
import { cursorTargets } from "./link-targets";
import { readListRows, type Leeway } from "./list-rows";
import type { PageRows, RowFormat } from "./page-rows";
import type { Page, PageRequest } from "./types";

const SEARCH_HELP =
  "Another word, a filter on an indexed column, or a full-text index would leave less to read.";

/** Reads one page of a table. Every route, wire style and library call that returns a page comes through here. */
export function readPage(given: Context, name: string, request: PageRequest): Promise<Page> {
  const context = extend(request.patient ? withPatience(given) : given, {
    onPrimary: !!request.follow,
  });
  const [askedAt, leeway, follow] = [
    Date.now(),
    leewayOf(context, request),
    followOf(context, request),
  ];
  // 1. Describe the table, from the cache if its definition has not changed.
  return withTable(context, name, async (described) => {
    const table = await tableForCursors(context, described, request, cursorsIn(request));
    // 2. Choose the columns to return.
    const format = await chooseRowFormat(context, table, request);
    // 3. Open the list: bind its filters, complete its order with the key, and plan an index.
    const list =
      (await openHits(context, table, request)) ?? (await openList(context, table, request));
    if (!list.results && !follow)
      context.database.rows.expect(list.table, list.plan, limitsFor(context, list));
    // 4. Find the bounds: turn the cursor, value or page number into a place in that order.
    const bounds = await findBounds(context, list, request);
    const targetsOf = cursorTargets(list, bounds, request.linksBetween);
    // 5. Read the rows, and whether there are more on either side.
    const rows = await readPageRows(context, list, format, bounds, request, leeway, follow);
    // 6. Count, only if that was asked for.
    const total = request.includeTotal ? await countList(context, list) : undefined;
    // 7. Make the cursors of the links, and put the page together.
    const parts = { table, list, format, bounds, rows, byCursor: targetsOf(rows), total, askedAt };
    return assemblePage(context, request, parts);
  });
}

function leewayOf({ settings }: Context, { maxAgeSeconds, budgetMs, place }: PageRequest): Leeway {
  // A numbered page is always whole, or the next number would miss rows.
  const hurried = budgetMs !== undefined && place?.kind !== "page";
  return {
    maxAgeMs: maxAgeSeconds === undefined ? undefined : maxAgeSeconds * 1000,
    deadline: hurried ? performance.now() + Math.min(budgetMs, settings.queryTimeoutMs) : undefined,
  };
}

function followOf(context: Context, request: PageRequest): Follow | undefined {
  if (!request.follow) return undefined;
  const { input, waitSeconds } = request.follow;
  const waitUntil = performance.now() + 1000 * Math.min(waitSeconds, MAX_WAIT_SECONDS);
  return { input, waitUntil, scanDeadline: () => leewayOf(context, request).deadline };
}

function cursorsIn({ place, until }: PageRequest): string[] {
  const inputs =
    place?.kind === "between"
      ? [place.after, place.before]
      : place?.kind === "cursor"
        ? [place.input]
        : [];
  return [...inputs, until].flatMap((input) => input?.value ?? []);
}

async function chooseRowFormat(
  context: Context,
  table: Table,
  request: PageRequest,
): Promise<RowFormat> {
  const fields = await followFields(context, table, request.fields);
  const asked = fields.map(({ column }) => column);
  const shown = request.includeKey ? [...new Set([...asked, ...visibleKey(table)])] : asked;
  const labelled = request.labels ? await findLabelled(context, table, fields) : undefined;
  const read = labelled ? [...shown, ...labelled.map(({ label }) => label)] : shown;
  return { asked, fields: read, labelled, truncate: request.truncate };
}

function readPageRows(
  context: Context,
  list: List,
  { fields, truncate }: RowFormat,
  { cursor, until, limit, userValues }: PageBounds,
  { search }: PageRequest,
  leeway: Leeway,
  follow: Follow | undefined,
): Promise<PageRows> {
  const query = { fields, truncate, cursor, until, limit };
  if (list.results && !follow)
    return readEngineRows(context, { ...list, results: list.results }, query);
  const hints = {
    userValues: [...list.userValues, ...userValues],
    advice: list.advice,
    help: search && SEARCH_HELP,
  };
  return explainFailure(context, hints, () =>
    follow
      ? readFollowedRows(context, list, query, follow)
      : readListRows(context, list, query, leeway),
  );
}

async function countList(context: Context, list: List): Promise<HitTotal> {
  if (list.results) return list.results.total({});
  return { count: (await countRows(context, list.table, list)).count, relation: "exact" };
}
