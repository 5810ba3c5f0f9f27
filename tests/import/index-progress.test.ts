import { expect, test } from "vitest";
import { estimateProgress } from "@/lib/import/store/build-index";

test("an index build's progress keeps rising when it overruns, and never claims to be done", () => {
  const elapsed = [0, 500, 1000, 2000, 10_000, 1e9];
  expect(elapsed.map((ms) => estimateProgress(ms, 1000))).toEqual([0, 0.4, 0.8, 0.9, 0.98, 0.99]);
  expect(estimateProgress(0, 0)).toBe(0);
});
