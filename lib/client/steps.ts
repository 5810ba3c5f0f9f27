/** What to fetch next, given the rows in memory and the rows in sight. */
export interface Stretch {
  start: number;
  end: number;
}

export interface Held extends Stretch {
  hasPrev: boolean;
  hasNext: boolean;
}

export type Step = "next" | "prev" | "reopen" | null;

/** Rows are fetched while this many are still to come, so that steady scrolling never meets a gap. */
const ROWS_AHEAD = 150;
/** Further than this from the rows in memory, a fresh seek beats paging there. */
const FAR = 200;

export function nextStep(held: Held, seen: Stretch, lookAhead: boolean): Step {
  const [below, above] = [seen.start - held.end, held.start - seen.end];
  if ((below > FAR && held.hasNext) || (above > FAR && held.hasPrev)) return "reopen";
  const spare = {
    next: held.hasNext ? held.end - seen.end : Infinity,
    prev: held.hasPrev ? seen.start - held.start : Infinity,
  };
  const side = spare.next <= spare.prev ? "next" : "prev";
  return spare[side] < (lookAhead ? ROWS_AHEAD : 0) ? side : null;
}

/** Enough pages that dropping one at the far end never calls for fetching it again. */
export function pagesToKeep(rowsAPage: number): number {
  return Math.max(4, Math.ceil(1000 / rowsAPage));
}
