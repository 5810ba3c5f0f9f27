import { raw, type Sql } from "./fragments";

/**
 * Writes the number of the bin that holds the value `s`, as a binary search in nested CASEs. Bin i runs from `edges[i]`
 * to `edges[i + 1]`, and the first and last also take what lies beyond them. Each edge is a literal.
 */
export function binOf(edges: (number | string)[]): Sql {
  const search = (low: number, high: number): string => {
    if (high - low === 1) return String(low);
    const middle = (low + high) >> 1;
    return `CASE WHEN s < ${edges[middle]} THEN ${search(low, middle)} ELSE ${search(middle, high)} END`;
  };
  return raw(search(0, edges.length - 1));
}
