/** The default way to find landmarks, for a database with no server-side cursor that can skip rows. */
import { START } from "@/lib/paging/place";
import type { Dialect } from "../dialect/dialect";
import type { Features, InSnapshot, LandmarkScan } from "../dialect/features";
import type { Run } from "../dialect/runner";
import { countOf, readRows } from "../rows/statements";
import { integer, join, raw, sql } from "../sql/fragments";
import { selectByName, unionAll } from "../sql/select";

type CountingDialect = Dialect & { features: Pick<Features, "rowsToCount"> };

export function scanLandmarks(
  dialect: CountingDialect,
  scan: LandmarkScan,
  inSnapshot: InSnapshot,
): Promise<number> {
  const { table, plan, ranges } = scan.from(START);
  const seeks = dialect.compiler.sortsWholeRest ? plan.coversOrder : plan.index;
  const read = seeks && ranges.length > 0 ? seekAlongIndex : sortOnce;
  return inSnapshot({ table }, (run) => read(dialect, run, scan));
}

/** Each statement seeks the last landmark, then skips `stride` index entries by OFFSET to reach the next. */
async function seekAlongIndex(
  dialect: Dialect,
  run: Run,
  { stride, from, found }: LandmarkScan,
): Promise<number> {
  let query = from(START);
  for (let landmarks = 0; ; landmarks++) {
    const { branches } = await dialect.compiler.seek(run, query);
    const offset = landmarks === 0 ? 0 : stride;
    const shape = { fields: [], order: query.order, limit: 1, offset };
    const [row] = await readRows(dialect, run, branches, shape);
    if (!row) {
      if (landmarks === 0) return 0;
      const fromLast = await countOf(run, sql`(${unionAll(branches, [])}) AS rest`);
      return (landmarks - 1) * stride + fromLast;
    }
    const values = row.values();
    found(values);
    query = from({ values, side: "before" });
  }
}

/** With no index to follow, one statement sorts and numbers all the rows, and keeps every `stride`th. */
async function sortOnce(
  dialect: CountingDialect,
  run: Run,
  { stride, from, found, maxLandmarks }: LandmarkScan,
): Promise<number> {
  const { compiler, features } = dialect;
  const { table, filters, order } = from(START);
  const rows = features.rowsToCount(table, filters);
  const number = raw('"rowseek.row"');
  const columns = order.map(({ column }) => column);
  const outputs = join(selectByName(compiler, columns));
  // The inner subquery applies any collation that the compiler substitutes. A window function would ignore it.
  const numbered = sql`(SELECT ${outputs}, row_number() OVER (ORDER BY ${join(order.map(compiler.orderBy))}) AS ${number}
    FROM (SELECT ${outputs} FROM ${rows}) AS t) AS t`;
  const branch = {
    from: numbered,
    where: [sql`(t.${number} - 1) % ${integer(stride)} = 0`],
    orderBy: [sql`t.${number}`],
  };
  const shape = { fields: [], order, limit: maxLandmarks + 1 };
  for (const row of await readRows(dialect, run, [branch], shape)) found(row.values());
  return countOf(run, rows);
}
