/** The ways to find a filter's rows through its own indexes, in place of testing each row along the order's. */
import type { Index, Table } from "@/lib/schema/table";
import { conditionsOn, impliedBy, isFixed, type Condition } from "./condition";

export interface IndexSeek {
  index: Index;
  tests: Condition[];
}

export interface Lookup {
  /**
   * The seeks that together find every row that passes, and perhaps others: one, or for an OR group one for each test.
   * There are none if only the database's planner knows how to use the index, as with a hash index.
   */
  seeks: IndexSeek[];
  /** The filters that it narrows the rows down by. */
  serves: Condition[];
  /** Set if it has to read another table first, to learn which foreign keys to seek. */
  indirect?: boolean;
  fullText?: true;
}

/** Lists the lookups for the `residual` filters, which the order's own index cannot seek by. */
export function lookupsFor(table: Table, residual: Condition[], filters: Condition[]): Lookup[] {
  return [
    ...table.indexes.flatMap((index) => lookupIn(index, residual, filters) ?? []),
    ...residual.flatMap((test): Lookup | [] => {
      if (test.op === "search" && test.matches)
        return { seeks: [], serves: [test], fullText: true };
      return (test.op === "any" && lookupForGroup(table, test, test.options)) || [];
    }),
  ];
}

function lookupIn(index: Index, residual: Condition[], filters: Condition[]): Lookup | null {
  const leading = residual.filter((test) => {
    const { column } = impliedBy(test);
    return !column.path && column.name === index.columns[0];
  });
  if (leading.length === 0) return null;
  const tests = seekTests(index, filters.map(impliedBy));
  const served =
    index.terms.length === 0
      ? leading
      : residual.filter((test) => conditionsOn(impliedBy(test).column, tests).length > 0);
  return {
    seeks: tests.length > 0 ? [{ index, tests }] : [],
    serves: served.filter((test) => !isNeverSought(test)),
    indirect: served.some((test) => impliedBy(test) !== test),
  };
}

function lookupForGroup(table: Table, group: Condition, options: Condition[][]): Lookup | null {
  const each = options.map((option) =>
    lookupsFor(table, option, option).find(({ seeks }) => seeks.length > 0),
  );
  if (!each.every((lookup) => lookup !== undefined)) return null;
  return {
    seeks: each.flatMap(({ seeks }) => seeks),
    serves: [group],
    indirect: each.some(({ indirect }) => indirect),
  };
}

/** Whether a test is of a kind that no one index can seek by. */
export function isNeverSought({ op }: Condition): boolean {
  return op === "like" || op === "glob" || op === "not" || op === "any";
}

/** Returns the filters that a seek in this index can use: those on its first columns, up to one that is not fixed. */
function seekTests({ terms }: Index, filters: Condition[]): Condition[] {
  const tests: Condition[] = [];
  for (const { column, nullFlag } of terms) {
    if (nullFlag) break;
    // A dialect's own SQL comes with plain bounds beside it, where an index could use any.
    const usable = (test: Condition): boolean =>
      test.op === "native" ? !!test.seekable : !isNeverSought(test);
    tests.push(...conditionsOn(column, filters).filter(usable));
    if (!isFixed(column, filters)) break;
  }
  return tests;
}
