import { describe, expect, test } from "vitest";
import { END, START } from "@/lib/paging/place";
import { dropImpossible, rangesAfter, splitAtNulls } from "@/lib/paging/ranges";
import { matchesDigests, shorten } from "@/lib/paging/shorten";

const a = { name: "a", nullable: true };
const id = { name: "id", nullable: false };
const order = (descending, nullsFirst) => [
  { column: a, descending, nullsFirst },
  { column: id, descending: false, nullsFirst: false },
];
const spell = (ranges) =>
  ranges.map((range) =>
    range.map(({ column, op, value }) => [column.name, op, value].join(" ").trim()).join(", "),
  );

describe("ranges after a place", () => {
  test("are the rest of the tie, then the later values, then NULLs if they come last", () => {
    const place = { values: ["5", "9"], side: "after" };
    expect(spell(rangesAfter(order(true, false), place))).toEqual([
      "a eq 5, id gt 9",
      "a lt 5",
      "a null",
    ]);
    expect(spell(rangesAfter(order(false, true), place))).toEqual(["a eq 5, id gt 9", "a gt 5"]);
  });

  test("leave NULLs for the values only if NULLs come first", () => {
    const place = { values: [null, "9"], side: "before" };
    expect(spell(rangesAfter(order(false, true), place))).toEqual([
      "a null, id gte 9",
      "a not-null",
    ]);
    expect(spell(rangesAfter(order(false, false), place))).toEqual(["a null, id gte 9"]);
  });

  test("are everything at the start and nothing at the end", () => {
    expect([START, END].map((place) => rangesAfter(order(false, false), place))).toEqual([
      [[]],
      [],
    ]);
  });

  test("are split at NULLs, less what a filter rules out", () => {
    const ranges = splitAtNulls([[]], order(false, true)[0]);
    expect(spell(ranges)).toEqual(["a null", "a not-null"]);
    expect(spell(dropImpossible(ranges, [{ column: a, op: "gt", value: "1" }]))).toEqual([
      "a not-null",
    ]);
    expect(spell(dropImpossible(ranges, [{ column: a, op: "null" }]))).toEqual(["a null"]);
  });
});

describe("shortening", () => {
  test("keeps values whole while they fit", () => {
    const values = ["x".repeat(800), null, "1"];
    expect(shorten(values, (i) => i === 2)).toEqual(values);
  });

  test("spares the key, and notices a changed value", () => {
    const values = ["x".repeat(500), "k".repeat(600)];
    const cursorValues = shorten(values, (i) => i === 1);
    expect(cursorValues).toEqual([{ digest: expect.any(String) }, values[1]]);
    expect(matchesDigests(cursorValues, values)).toBe(true);
    expect(matchesDigests(cursorValues, [`${values[0]}!`, values[1]])).toBe(false);
  });
});
