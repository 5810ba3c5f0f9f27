import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rowsBefore } from "@/lib/client/scroll/locate";
import { ScrollSession } from "@/lib/client/scroll/session";
import { nextStep } from "@/lib/client/scroll/steps";
import { heightOf, offsetAfterScroll, scrollTopFor } from "@/lib/client/scroll/track";
import { pageSeries } from "@/lib/paging/series";

describe("a scrollbar over 100 million rows", () => {
  const track = { content: 100_000_000 * 30, viewport: 800 };
  const [range, last] = [heightOf(track) - 800, track.content - 800];

  test("fits every browser, and its ends are the list's", () => {
    expect(heightOf(track)).toBeLessThan(17_000_000);
    expect([
      offsetAfterScroll(track, 5e8, range - 100, range),
      offsetAfterScroll(track, 5e8, 100, 0),
    ]).toEqual([last, 0]);
  });

  test("moves pixel for pixel under a wheel, and in proportion under a drag", () => {
    expect(offsetAfterScroll(track, 1e9, 3e6, 3e6 + 120)).toBe(1e9 + 120);
    expect(offsetAfterScroll(track, 0, 0, range / 2)).toBeCloseTo(last / 2);
  });

  test("leads back to the offset that it was placed for", () => {
    const property = fc.property(fc.nat(last / 10), (n) => {
      const top = scrollTopFor(track, n * 10);
      expect(offsetAfterScroll(track, 0, top + 10_000, top)).toBeCloseTo(n * 10, 1);
    });
    fc.assert(property, { seed: 1 });
  });
});

test("the next fetch is on the side with less to spare, and a far place is a fresh seek", () => {
  const loaded = { start: 1000, end: 1400, hasPrev: true, hasNext: true };
  const steps = [1180, 1300, 1100, 1550, 1700, 600].map((start) =>
    nextStep(loaded, { start, end: start + 30 }, true),
  );
  expect(steps).toEqual([null, "next", "prev", "next", "reopen", "reopen"]);
  expect(nextStep({ ...loaded, hasNext: false }, { start: 1370, end: 1400 }, true)).toBeNull();
  expect(nextStep(loaded, { start: 1380, end: 1400 }, false)).toBeNull();
});

test("a row is entered from the nearest cursor before it", () => {
  const session = new ScrollSession(0, "cursor=x");
  session.note({ start: 0, rows: [{ cursor: "seen" }], prev: "p", next: "n" });
  const landmarks = [{ row: 1001, cursor: "landmark" }];
  const places = [5, 600, -400].map((index) => session.entryAt(index, 500, landmarks).place);
  expect(places).toEqual(["cursor=seen&skip=5", "cursor=landmark&skip=100", "skip=100"]);
  expect(session.entryAt(-1, undefined, [])).toBeNull();
});

test("any row's number is found in a few requests", async () => {
  const cases = fc.tuple(
    fc.integer({ min: 1, max: 300_000 }),
    fc.nat(),
    fc.constantFrom(1000, 50_000, Infinity),
  );
  const property = fc.asyncProperty(cases, async ([total, n, stride]) => {
    const landmarks = Array.from({ length: Math.ceil(total / stride) }, (_, i) => ({
      row: i * stride + 1,
      cursor: String(i * stride),
    }));
    let requests = 0;
    const found = await rowsBefore(String(n % total), landmarks, total, async (search) => {
      const {
        cursor = 0,
        skip = 0,
        until,
        limit,
      } = Object.fromEntries(new URLSearchParams(search));
      requests++;
      return Math.max(0, Math.min(until - cursor - skip, limit));
    });
    expect(found).toBe(n % total);
    expect(requests).toBeLessThan(14);
  });
  await fc.assert(property, { seed: 1 });
});

test.each([
  [8, 50, "1 … 7 8 9 … 50"],
  [1, 1, "1"],
  [1, 50, "1 2 … 50"],
  [4, 7, "1 2 3 4 5 6 7"],
  [50, 50, "1 … 49 50"],
])("page %i of %i is shown as %s", (current, last, series) => {
  expect(
    pageSeries(current, last)
      .map((page) => page ?? "…")
      .join(" "),
  ).toBe(series);
});
