/**
 * Finds a row's number from the landmarks, by binary search with page requests. Cursors are opaque, but `until`
 * compares them.
 */
import { getSite } from "@/lib/shared/site";
import type { Landmark } from "../api/types";
import { change } from "../url-state/query-string";

/** Returns how many rows come before a cursor. `rowsIn` fetches a page and returns its length. */
export async function rowsBefore(
  cursor: string,
  landmarks: Landmark[],
  total: number,
  rowsIn: (queryString: string) => Promise<number>,
): Promise<number> {
  const max = Math.min(getSite().maxLimit, 1000);
  const from = (landmark: Landmark | undefined, skip: number, limit: number): Promise<number> =>
    rowsIn(
      change("", { cursor: landmark?.cursor ?? null, skip: skip || null, until: cursor, limit }),
    );
  const nearest = await lastPassing(
    -1,
    landmarks.length,
    1,
    async (i) => (await from(landmarks[i], 0, 1)) > 0,
  );
  const landmark = landmarks[nearest];
  const passed = (landmark?.row ?? 1) - 1;
  const span = (landmarks[nearest + 1]?.row ?? total + 1) - 1 - passed;
  const skip = await lastPassing(0, span, max, async (rows) => (await from(landmark, rows, 1)) > 0);
  return passed + skip + (await from(landmark, skip, max));
}

/** Searches by halves until `low`, which passes the test, is within `near` of `high`, which does not. */
async function lastPassing(
  low: number,
  high: number,
  near: number,
  passes: (n: number) => Promise<boolean>,
): Promise<number> {
  while (high - low > near) {
    const middle = Math.floor((low + high) / 2);
    if (await passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}
