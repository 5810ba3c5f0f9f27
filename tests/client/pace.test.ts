import { expect, onTestFinished, test, vi } from "vitest";
import { Pace } from "@/lib/client/scroll/pace";

function maxAgeAt(ms, opens, pace = new Pace(false)) {
  const now = vi.spyOn(performance, "now").mockReturnValue(ms);
  onTestFinished(() => now.mockRestore());
  return Number(new URLSearchParams(pace.apply("sort=place", opens)).get("max_age"));
}

test.for([1, 999, 1000, 59_990])(
  "a page that is asked for at %i ms still accepts the opening's sort after a second on its way",
  (ms) => expect(maxAgeAt(ms, false) * 1000).toBeGreaterThanOrEqual(ms + 1000),
);

test("a list opens with rows from no earlier than the second of the last reload", () => {
  expect([maxAgeAt(1, true), maxAgeAt(999, true), maxAgeAt(1001, true)]).toEqual([1, 1, 2]);
});

test("rows are never older than five minutes, and are read anew after Refresh", () => {
  expect(maxAgeAt(299_500, false)).toBe(300);
  expect(maxAgeAt(5000, false, new Pace(true))).toBe(0);
});
