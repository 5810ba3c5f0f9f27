/** What to fetch next, given the rows in memory and the rows in sight. */
export interface IndexSpan {
  start: number;
  end: number;
}

export interface LoadedRows extends IndexSpan {
  hasPrev: boolean;
  hasNext: boolean;
}

export type Step = "next" | "prev" | "reopen" | null;

/** Rows are fetched while this many are still to come, so that steady scrolling never meets a gap. */
const ROWS_AHEAD = 150;
/**
 * When the rows in sight are further than this from those in memory, opening the list anew is quicker than paging
 * there.
 */
const FAR = 200;

export function nextStep(loaded: LoadedRows, seen: IndexSpan, lookAhead: boolean): Step {
  const [below, above] = [seen.start - loaded.end, loaded.start - seen.end];
  if ((below > FAR && loaded.hasNext) || (above > FAR && loaded.hasPrev)) return "reopen";
  const spare = {
    next: loaded.hasNext ? loaded.end - seen.end : Infinity,
    prev: loaded.hasPrev ? seen.start - loaded.start : Infinity,
  };
  const side = spare.next <= spare.prev ? "next" : "prev";
  return spare[side] < (lookAhead ? ROWS_AHEAD : 0) ? side : null;
}

/** Rows are kept in memory up to about this many, so that a page dropped at the far end is not needed again at once. */
export const ROWS_TO_KEEP = 1000;

export function pagesToKeep(rowsAPage: number): number {
  return Math.max(4, Math.ceil(ROWS_TO_KEEP / rowsAPage));
}
