/** What is shared by the runners that start on a page early, by guessing from the last page of its walk. */
import type { RunOptions } from "../dialect/runner";

export const WALKS_KEPT = 200;

/** An option that is false is the same as one that is left out. */
export function areAlike(one: RunOptions, other: RunOptions): boolean {
  const names = [...Object.keys(one), ...Object.keys(other)] as (keyof RunOptions)[];
  return names.every((name) => (one[name] ?? false) === (other[name] ?? false));
}
