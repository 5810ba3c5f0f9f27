import { START, type Values } from "../../paging/place";
import { inTurn, scanBranch } from "../page-statement";
import type { Budget } from "../runner";
import { columnRef, raw, sql } from "../sql";
import type { Statements } from "../statements";
import type { Hop } from "../types";
import { seek } from "./seek";
import { traitsOf } from "./traits";

/** One round trip passes about this many rows, and makes at most this many hops. */
const ROWS_A_TRIP = 500_000;
const HOPS_A_TRIP = 250;

/** One cursor runs along the index, or over one sort. MOVE passes rows without sending them. */
export function hop(
  statements: Statements,
  { stride, from, found }: Hop,
  budget: Budget,
): Promise<number> {
  const query = from(START);
  const { branches, followIndex } =
    query.plan.index && query.ranges.length > 0
      ? seek(query)
      : { branches: [scanBranch(statements.dialect, query)], followIndex: false };
  // Each value's output is its text, except that char(n) keeps its padding. Casting the rest would cost on every row.
  const outputs = query.order.map(
    ({ column }, i) =>
      sql`${columnRef(column)}${raw(traitsOf(column).builtin === "bpchar" ? "::text" : "")} AS ${raw(`c${i}`)}`,
  );
  const oneHop = `FETCH 1 FROM pass;${stride > 1 ? `MOVE ${stride - 1} FROM pass;` : ""}`;
  const fullTrip = Math.min(Math.ceil(ROWS_A_TRIP / stride), HOPS_A_TRIP);

  return statements.snapshot({ ...budget, table: query.table, followIndex }, async (run) => {
    // Plan for reading every row, where a cursor is by default planned for its first tenth.
    await run(sql`SET LOCAL cursor_tuple_fraction = 1`);
    await run(sql`DECLARE pass NO SCROLL CURSOR FOR ${inTurn(branches, outputs)}`);
    let passed = 0;
    for (let hops = 1; ; hops = fullTrip) {
      const expected = passed + hops * stride;
      for (const row of await run<{ moved?: number }>(raw(oneHop.repeat(hops)))) {
        if (row.moved === undefined) found(Object.values(row) as unknown as Values);
        passed += row.moved ?? 1;
      }
      if (passed < expected) return passed;
    }
  });
}
