import { timedOut } from "@/lib/db/execution/errors";
import { encodeCursor, forwardFrom } from "@/lib/paging/cursor";
import { START, type Place, type Values } from "@/lib/paging/place";
import type { Table } from "@/lib/schema/table";
import { withTable } from "../../catalog/describe";
import { countLimits, type Context } from "../../context/context";
import type { RowCount } from "../../context/shared-counts";
import { explainFailure } from "../../list/explain-failure";
import { openList, planForFullRead, queryFrom, type ListRequest } from "../../list/list";
import { countRows } from "../count/count";
import { hitsFrom, NO_FIELDS, openHits, rowsFor, type HitList } from "../search-engine/hits";
import { chooseStride, MAX_LANDMARKS, settleStride, tooMany } from "./stride";

export interface LandmarkRequest extends ListRequest {
  stride?: number;
}

export interface Landmark {
  /** From 1. */
  row: number;
  cursor: string;
}

/** Reports a landmark every `stride` rows as it is found, and returns the count. All come from one snapshot. */
export function findLandmarks(
  context: Context,
  name: string,
  request: LandmarkRequest,
  report: (landmark: Landmark) => void,
): Promise<RowCount & { atLeast?: boolean }> {
  let found = 0;
  const work = async (described: Table): Promise<RowCount & { atLeast?: boolean }> => {
    const hits = await openHits(context, described, request);
    const list = hits ?? (await openList(context, described, request));
    const { table } = list;
    const reportAt = (row: number, place: Place, offset: number): void =>
      report({ row, cursor: encodeCursor(table, list.order, forwardFrom(place, offset)) });

    if (hits) {
      const total = (await hits.results.total({})).count;
      const stride = request.stride ?? chooseStride(context, total);
      if (Math.min(total, hits.results.window) > stride * MAX_LANDMARKS) throw tooMany(stride);
      return scanHitLandmarks(context, hits, stride, (values) =>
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
    return explainFailure(context, { ...list, help }, async () => {
      const pass = await planForFullRead(context, list);
      const countedAt = new Date();
      const count = await context.database.scanLandmarks(
        {
          stride,
          maxLandmarks: MAX_LANDMARKS,
          from: (place) => queryFrom(pass, place, false),
          found(values) {
            // The table has grown, or its size was underestimated.
            if (found === MAX_LANDMARKS) throw tooMany(stride);
            reportAt(found++ * stride + 1, { values, side: "before" }, 0);
          },
        },
        countLimits(context),
      );
      return { count, countedAt };
    });
  };
  return withTable(context, name, work, () => found === 0);
}

/** Finds the landmarks among a search engine's hits. As in a walk, only hits whose rows still exist count. */
function scanHitLandmarks(
  context: Context,
  list: HitList,
  stride: number,
  found: (values: Values) => void,
): Promise<RowCount & { atLeast: boolean }> {
  return context.queues.totals.admit(countLimits(context), async (timeoutMs) => {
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
