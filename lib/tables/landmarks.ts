import { timedOut } from "../db/stops";
import { invalid, type Failure } from "../failure";
import { encodeCursor, forwardFrom } from "../paging/cursor";
import { START, type Place, type Values } from "../paging/place";
import type { Table } from "../paging/table";
import { withTable } from "./catalog";
import { countRows, estimateRows } from "./count";
import { explaining } from "./explain";
import { NO_FIELDS } from "./hit-window";
import { hitsFrom, openHits, rowsFor, type HitList } from "./hits";
import { forOnePass, openList, queryFrom, type List, type ListRequest } from "./list";
import type { Tally } from "./shared-counts";
import { countBudget, type Context } from "./source";

export interface LandmarkRequest extends ListRequest {
  stride?: number;
}

export interface Landmark {
  /** From 1. */
  row: number;
  cursor: string;
}

const MAX_LANDMARKS = 20_000;
const USUAL_LANDMARKS = 2000;
const LEAST_STRIDE = 1000;

/** Reports a landmark every `stride` rows as it is found, and gives the count. All are of one snapshot. */
export function findLandmarks(
  context: Context,
  name: string,
  request: LandmarkRequest,
  report: (landmark: Landmark) => void,
): Promise<Tally & { atLeast?: boolean }> {
  let found = 0;
  const work = async (described: Table): Promise<Tally & { atLeast?: boolean }> => {
    const hits = await openHits(context, described, request);
    const list = hits ?? (await openList(context, described, request));
    const { table } = list;
    const reportAt = (row: number, place: Place, offset: number): void =>
      report({ row, cursor: encodeCursor(table, list.order, forwardFrom(place, offset)) });

    if (hits) {
      const total = (await hits.results.total({})).count;
      const stride = request.stride ?? chooseStride(context, total);
      if (Math.min(total, hits.results.window) > stride * MAX_LANDMARKS) throw tooMany(stride);
      return passHits(context, hits, stride, (values) =>
        reportAt(found++ * stride + 1, { values, side: "before" }, 0),
      );
    }

    // With no key a landmark is an offset, so the count is all there is to find.
    if (table.key.length === 0) {
      const tally = await countRows(context, table, list);
      const stride = request.stride ?? chooseStride(context, tally.count);
      if (tally.count > stride * MAX_LANDMARKS) throw tooMany(stride);
      for (let offset = 0; offset < tally.count; offset += stride)
        reportAt(offset + 1, START, offset);
      return tally;
    }

    const stride = await settleStride(context, list, request.stride);
    const help =
      "A filter on an indexed column would leave less to pass over; percent jumps with no pass at all.";
    return explaining(context, { ...list, help }, async () => {
      const pass = await forOnePass(context, list);
      const countedAt = new Date();
      const count = await context.database.rows.hop(
        {
          stride,
          most: MAX_LANDMARKS,
          from: (place) => queryFrom(pass, place, false),
          found(values) {
            // The table has grown, or was misjudged.
            if (found === MAX_LANDMARKS) throw tooMany(stride);
            reportAt(found++ * stride + 1, { values, side: "before" }, 0);
          },
        },
        countBudget(context),
      );
      return { count, countedAt };
    });
  };
  return withTable(context, name, work, () => found === 0);
}

/** Counts only the hits whose rows are there, as a walk does. */
function passHits(
  context: Context,
  list: HitList,
  stride: number,
  found: (values: Values) => void,
): Promise<Tally & { atLeast: boolean }> {
  return context.lanes.totals.admit(countBudget(context), async (timeoutMs) => {
    const tally = { count: 0, countedAt: new Date(), atLeast: false };
    for await (const hits of hitsFrom(list, START, false)) {
      if (Date.now() - tally.countedAt.getTime() > timeoutMs) throw timedOut(timeoutMs);
      for (const row of await rowsFor(context, list, hits, NO_FIELDS))
        if (tally.count++ % stride === 0) found(row.values());
      tally.atLeast = !!hits.at(-1)!.endsWindow;
    }
    return tally;
  });
}

/** Goes by an estimate, and looks more closely only at a stride that may be too short. */
async function settleStride(
  context: Context,
  list: List,
  asked: number | undefined,
): Promise<number> {
  const { table } = list;
  const estimate = (await estimateRows(context, table, list, "sample"))?.count;
  if (asked === undefined)
    return chooseStride(context, estimate ?? (await countRows(context, table, list)).count);
  const most = asked * MAX_LANDMARKS;
  if (estimate !== undefined && estimate < most / 2) return asked;
  if ((estimate ?? 0) > most * 2 || (await countRows(context, table, list, most)).count > most)
    throw tooMany(asked);
  return asked;
}

/** 1, 2 or 5 and some zeros. Up to a billion rows or so, it is short enough for `skip` to reach every row. */
function chooseStride({ settings }: Context, rows: number): number {
  const wanted = Math.max(rows / USUAL_LANDMARKS, LEAST_STRIDE);
  const magnitude = 10 ** Math.floor(Math.log10(wanted));
  const round = [1, 2, 5, 10].map((step) => step * magnitude).find((stride) => stride >= wanted)!;
  return Math.max(Math.min(round, settings.maxOffset), Math.ceil((2 * rows) / MAX_LANDMARKS), 1);
}

function tooMany(stride: number): Failure {
  const reason = `it would give over ${MAX_LANDMARKS} landmarks. Give a longer one, or none.`;
  return invalid({ parameter: "stride", value: String(stride) }, reason);
}
