import type { Compiler } from "@/lib/db/dialect/compiler";
import type { InSnapshot, LandmarkScan } from "@/lib/db/dialect/features";
import { columnRef, raw, sql } from "@/lib/db/sql/fragments";
import { scanBranch, unionAll } from "@/lib/db/sql/select";
import { START, type Values } from "@/lib/paging/place";
import { traitsOf } from "../catalog/traits";
import { seek } from "../compile/seek";

/** One round trip skips about this many rows, and fetches at most this many landmarks. */
const ROWS_PER_TRIP = 500_000;
const LANDMARKS_PER_TRIP = 250;

/**
 * Finds landmarks with one server-side cursor, which runs along the index or over one sort. MOVE skips rows without
 * sending them.
 */
export function scanLandmarks(
  compiler: Compiler,
  { stride, from, found }: LandmarkScan,
  inSnapshot: InSnapshot,
): Promise<number> {
  const query = from(START);
  const { branches, followIndex } =
    query.plan.index && query.ranges.length > 0
      ? seek(query)
      : { branches: [scanBranch(compiler, query)], followIndex: false };
  // Values arrive in their text form, as a cursor holds them. Only char(n) needs a cast, to drop its padding.
  const outputs = query.order.map(
    ({ column }, i) =>
      sql`${columnRef(column)}${raw(traitsOf(column).builtin === "bpchar" ? "::text" : "")} AS ${raw(`c${i}`)}`,
  );
  const oneStep = `FETCH 1 FROM landmarks;${stride > 1 ? `MOVE ${stride - 1} FROM landmarks;` : ""}`;
  const fullTrip = Math.min(Math.ceil(ROWS_PER_TRIP / stride), LANDMARKS_PER_TRIP);

  return inSnapshot({ table: query.table, followIndex }, async (run) => {
    // Plan for reading every row, where a cursor is by default planned for its first tenth.
    await run(sql`SET LOCAL cursor_tuple_fraction = 1`);
    await run(sql`DECLARE landmarks NO SCROLL CURSOR FOR ${unionAll(branches, outputs)}`);
    let passed = 0;
    for (let steps = 1; ; steps = fullTrip) {
      const expected = passed + steps * stride;
      for (const row of await run<{ moved?: number }>(raw(oneStep.repeat(steps)))) {
        if (row.moved === undefined) found(Object.values(row) as unknown as Values);
        passed += row.moved ?? 1;
      }
      if (passed < expected) return passed;
    }
  });
}
