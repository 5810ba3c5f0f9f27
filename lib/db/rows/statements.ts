/** The few statements that every reader of rows is built from. */
import { isComputed } from "@/lib/schema/table";
import type { Compiler } from "../dialect/compiler";
import type { Dialect } from "../dialect/dialect";
import type { Branch, Row, RowQuery, Seek } from "../dialect/row-query";
import type { Run } from "../dialect/runner";
import { rowTooLarge } from "../execution/errors";
import { integer, sql, type Sql } from "../sql/fragments";
import { joinerOf } from "../sql/joins";
import { SEPARATOR, unpack } from "../sql/packing";
import { pageStatement, withoutIndex, type PageShape } from "../sql/select";

/** Chooses the SELECTs that read a query: seeks if its plan has an index, and otherwise a scan. */
export async function branchesOf(compiler: Compiler, run: Run, query: RowQuery): Promise<Seek> {
  if (query.plan.index && query.ranges.length > 0) return compiler.seek(run, query);
  const scan = withoutIndex(compiler, query);
  const { tuneJoinScan } = compiler;
  const hasJoins = isComputed(query.table) || query.order.some(({ column }) => joinerOf(column));
  if (!hasJoins || !tuneJoinScan) return scan;
  const branches: Branch[] = [];
  for (const branch of scan.branches) branches.push(await tuneJoinScan(run, query.table, branch));
  return { ...scan, branches };
}

/** Runs the branches as one statement, and splits its result into rows. */
export async function readRows(
  dialect: Dialect,
  run: Run,
  branches: Branch[],
  shape: PageShape,
): Promise<Row[]> {
  const texts = await run<{ packed: string | null }>(pageStatement(dialect, branches, shape));
  if (dialect.renderer.aggregate) return unpack(dialect.renderer, texts[0]!.packed, shape);
  // A row's text is NULL if it is longer than the database can send, and empty if the row is not to be kept.
  if (texts.some(({ packed }) => packed === null)) throw rowTooLarge();
  const packed = texts
    .map((text) => text.packed)
    .filter(Boolean)
    .join(SEPARATOR);
  return unpack(dialect.renderer, packed || null, shape);
}

/** Counts rows. `from` is all that follows the word FROM. */
export async function countOf(run: Run, from: Sql): Promise<number> {
  const [row] = await run<{ total: bigint }>(sql`SELECT count(*) AS total FROM ${from}`);
  return Number(row!.total);
}

/** Whether there are more than `rows` rows. It reads no further than that. */
export async function exceeds(run: Run, from: Sql, rows: number): Promise<boolean> {
  return (await run(sql`SELECT 1 AS one FROM ${from} LIMIT 1 OFFSET ${integer(rows)}`)).length > 0;
}
