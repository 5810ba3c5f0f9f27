/**
 * A parent's constraints and indexes do not cover the tables that inherit from it. They count only as far as its
 * children have the same, as TimescaleDB's chunks do.
 */
import type { ChildRow, IndexRow } from "./queries";

/** Children that lack an index are sorted for each page. Up to this many blocks in all, that costs little. */
const FEW_BLOCKS = 100;

function hasSame(child: ChildRow, index: IndexRow, unique: boolean): boolean {
  const spell = (keys: IndexRow["keys"]): string =>
    JSON.stringify(
      keys.map(({ text, options, family, collation }) => [text, options, family, collation]),
    );
  return (child.indexes ?? []).some(
    (own) =>
      own.btree &&
      !own.partial &&
      (own.unique || !unique) &&
      spell(unique ? own.keys : own.keys.slice(0, index.keys.length)) === spell(index.keys),
  );
}

/** Returns the children that have no index which begins as the parent's does. */
export function childrenWithout(children: ChildRow[], index: IndexRow): ChildRow[] {
  return children.filter((child) => !hasSame(child, index, false));
}

/** Whether a page in the index's order costs about what a seek does. */
export function servesChildren(children: ChildRow[], index: IndexRow): boolean {
  return (
    childrenWithout(children, index).reduce((sum, { blocks }) => sum + blocks, 0) <= FEW_BLOCKS
  );
}

/** Whether the index's values are unique inside each child. They may always repeat between two. */
export function isUniqueInEach(children: ChildRow[], index: IndexRow): boolean {
  return children.every((child) => hasSame(child, index, true));
}
