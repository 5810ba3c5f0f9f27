/** Page numbers as a pager shows them, with null for each gap: `1 … 7 8 9 … 50`. */
export function pageSeries(current: number, last: number): (number | null)[] {
  const shown = [1, current - 1, current, current + 1, last].filter(
    (page) => page >= 1 && page <= last,
  );
  return [...new Set(shown)].flatMap((page, i, pages) => {
    const missing = page - (pages[i - 1] ?? 0) - 1;
    // A gap of one page would take as much room as the page itself.
    return missing === 0 ? [page] : [missing === 1 ? page - 1 : null, page];
  });
}

/** Returns how many pages there are. An empty list still has one. */
export function pageCount(rows: number, limit: number): number {
  return Math.max(1, Math.ceil(rows / limit));
}
