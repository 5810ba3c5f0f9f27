/** Finds a row's number from landmarks, with page requests alone. Cursors are opaque, but `until` compares them. */
import { getSite } from "../site";
import type { Landmark } from "./shapes";
import { change } from "./view";

/** `rowsIn` fetches a page and gives its length. `total` bounds the search past the last landmark. */
export async function rowsBefore(
  cursor: string,
  landmarks: Landmark[],
  total: number,
  rowsIn: (search: string) => Promise<number>,
): Promise<number> {
  const most = Math.min(getSite().maxLimit, 1000);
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
  const skip = await lastPassing(
    0,
    span,
    most,
    async (rows) => (await from(landmark, rows, 1)) > 0,
  );
  return passed + skip + (await from(landmark, skip, most));
}

/** Bisects until `low`, which passes, is within `near` of `high`, which does not. */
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
