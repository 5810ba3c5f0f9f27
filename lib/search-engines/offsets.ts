import type { Hit, SearchResults } from "./types";

/** Results from an engine that pages only by offset, and only within a window. */
export function byOffset(
  window: number,
  keysAt: (offset: number, size: number) => Promise<string[]>,
  total: SearchResults["total"],
): SearchResults {
  async function between(from: number, to: number): Promise<Hit[]> {
    const size = Math.min(to, window) - from;
    const keys = size > 0 ? await keysAt(from, size) : [];
    return keys.map((key, i) => ({
      key,
      position: [String(from + i)],
      endsWindow: from + i + 1 === window,
    }));
  }

  return {
    paging: "offset",
    window,
    async read(beyond, backward, size) {
      if (!backward) {
        const from = beyond ? Number(beyond[0]) + 1 : 0;
        return between(from, from + size);
      }
      const endAt = async (end: number): Promise<Hit[]> =>
        (await between(Math.max(end - size, 0), end)).reverse();
      const fromEnd = async (): Promise<Hit[]> =>
        endAt(Math.min((await total({ upTo: window })).count, window));
      if (!beyond) return fromEnd();
      const hits = await endAt(Number(beyond[0]));
      // The results may have shrunk to end before this place.
      return hits.length < Math.min(size, Number(beyond[0])) ? fromEnd() : hits;
    },
    total,
    before: async (hits, [offset]) =>
      hits.filter(({ position }) => Number(position[0]) < Number(offset)),
    after: async (hits, [offset]) =>
      hits.filter(({ position }) => Number(position[0]) > Number(offset)),
    isPosition: (values) => values.length === 1 && /^\d{1,10}$/.test(values[0]!),
  };
}

export const NO_RESULTS = byOffset(
  Infinity,
  async () => [],
  async () => ({ count: 0, relation: "exact" }),
);
