/** The server cannot read a random block, so a sample is drawn from short ranges all along the table's key. */
import type { Sample, SampleSpec } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { countOf, exceeds } from "@/lib/db/rows/statements";
import {
  any,
  CLUSTER,
  columnRef,
  integer,
  join,
  NO_LIMIT,
  raw,
  sql,
  tableRef,
  WEIGHT,
  type Sql,
} from "@/lib/db/sql/fragments";
import { selectByName } from "@/lib/db/sql/select";
import { seeded } from "@/lib/db/values/seeded-random";
import type { Column, Index, Table } from "@/lib/schema/table";
import { kindOf, tableTraitsOf } from "../catalog/traits";
import { usingIndex } from "../compile/seek";
import { storedValue, valueSql } from "../compile/values";

const SMALL_TABLE_ROWS = 50_000;
const SAMPLED_ROWS = 5000;
const RANGES = 1000;
/** MariaDB gives up seeking when a test has many more ranges than this. */
const MAX_POINTS = 15_000;
/** Up to this size, a table whose keys have gaps is sampled by a scan, which cannot miss a crowd of keys. */
const MAX_SCANNED_ROWS = 1_000_000;
/** Ranges are trusted only if they account for about as many rows as the catalog says there are. */
const MAX_DISAGREEMENT = 1.3;

/** The key's first column as a line of whole numbers, from `low` on. */
interface KeyLine {
  from: Sql;
  ref: Sql;
  low: bigint;
  span: number;
  /** Writes the least value at this point on the line. */
  at(point: bigint): Sql;
  /** Whether a point holds at most one row. */
  isWholeKey: boolean;
}

export async function sampleRows(
  run: Run,
  table: Table,
  spec: SampleSpec,
): Promise<Sample | "whole" | null> {
  const estimate = tableTraitsOf(table).rows;
  if (estimate < 2 * SMALL_TABLE_ROWS && !(await exceeds(run, tableRef(table), SMALL_TABLE_ROWS)))
    return "whole";
  const index = table.indexes.find(
    ({ terms }) => terms.length > 0 && terms[0]!.column === table.key[0],
  );
  const line = index && (await keyLine(run, table, index));
  const dense = line?.isWholeKey && (await byPoints(run, line, spec));
  if (dense) return dense;
  const rows = Math.max(estimate, SMALL_TABLE_ROWS);
  if (rows <= MAX_SCANNED_ROWS && !(await exceeds(run, tableRef(table), MAX_SCANNED_ROWS)))
    return byScan(table, rows, spec);
  return line ? byRanges(run, line, rows, spec) : null;
}

/** Whole numbers lie on a line as they are. Bytes, and text that begins as a UUID does, lie by their first digits. */
async function keyLine(run: Run, table: Table, index: Index): Promise<KeyLine | null> {
  const column = table.key[0]!;
  const [kind, ref, from] = [kindOf(column), columnRef(column), usingIndex(table, index)];
  const [ends] = await run<{ low: string | null; high: string }>(
    sql`SELECT ${storedValue(column, sql`min(${ref})`)} AS low, ${storedValue(column, sql`max(${ref})`)} AS high FROM ${from}`,
  );
  const { low, high } = ends!;
  if (low === null) return null;
  const isHex =
    (kind === "text" || kind === "bytes") && [low, high].every((end) => /^[0-9a-f]{8}/i.test(end));
  if (kind !== "integer" && !isHex) return null;
  const pointOf = (value: string): bigint => BigInt(isHex ? `0x${value.slice(0, 8)}` : value);
  const spell = (point: bigint): string => {
    const digits = (point > 0xffffffffn ? 0xffffffffn : point).toString(16).padStart(8, "0");
    return /[A-F]/.test(high.slice(0, 8)) ? digits.toUpperCase() : digits;
  };
  return {
    from,
    ref,
    low: pointOf(low),
    span: Number(pointOf(high) - pointOf(low)) + 1,
    at: (point) => valueSql(column, isHex ? spell(point) : String(point)),
    isWholeKey: !isHex && table.key.length === 1,
  };
}

/** Returns one random point from each of `count` equal parts of the line. */
function pointsOn({ low, span }: KeyLine, count: number, seed: number): bigint[] {
  const random = seeded(seed);
  return Array.from(
    { length: count },
    (_, i) => low + BigInt(Math.floor(((i + random()) * span) / count)),
  );
}

/** Samples a key that counts rows with few gaps. Returns null if under a third of random keys exist. */
async function byPoints(
  run: Run,
  line: KeyLine,
  { scale, seed }: SampleSpec,
): Promise<Sample | null> {
  const rowsAt = (count: number): Sql =>
    sql`${line.from} WHERE ${line.ref} IN (${raw(pointsOn(line, count, seed).join())})`;
  if (!(await exceeds(run, rowsAt(300), 100))) return null;
  const count = Math.ceil(Math.min(SAMPLED_ROWS * scale, MAX_POINTS));
  return sampleOf(rowsAt(count), count / line.span, line.ref);
}

function byScan(table: Table, rows: number, { scale, seed }: SampleSpec): Sample | "whole" {
  const share = (SAMPLED_ROWS * scale) / rows;
  if (share > 0.5) return "whole";
  const from = sql`${tableRef(table)} WHERE rand(${integer(seed)}) < ${raw(share.toExponential())}`;
  return sampleOf(from, share, raw("row_number() OVER ()"));
}

/** Samples keys that are spread evenly, as random ones are. Returns null if they turn out not to be. */
async function byRanges(
  run: Run,
  line: KeyLine,
  rows: number,
  { scale, seed }: SampleSpec,
): Promise<Sample | null> {
  const width = Math.ceil((line.span * Math.min((SAMPLED_ROWS * scale) / rows, 0.1)) / RANGES);
  const share = (width * RANGES) / line.span;
  if (share > 0.2) return null;
  const ranges = pointsOn(line, RANGES, seed).map(
    (point) =>
      sql`${line.ref} >= ${line.at(point)} AND ${line.ref} < ${line.at(point + BigInt(width))}`,
  );
  const from = sql`${line.from} WHERE ${any(ranges)}`;
  const expected = rows * share;
  const found = await countOf(
    run,
    sql`(SELECT 1 AS one FROM ${from} LIMIT ${integer(Math.ceil(2 * expected))}) AS found`,
  );
  const agrees = Math.max(found / expected, expected / found) < MAX_DISAGREEMENT;
  return agrees ? sampleOf(from, share, raw("row_number() OVER ()")) : null;
}

function sampleOf(from: Sql, share: number, cluster: Sql): Sample {
  return {
    enough: 1000,
    share,
    select(columns: Column[]) {
      const outputs = [
        ...selectByName({ column: columnRef }, columns),
        sql`${raw((1 / share).toExponential())} AS ${WEIGHT}`,
        sql`${cluster} AS ${CLUSTER}`,
      ];
      // The LIMIT keeps filters outside, where they cannot change which rows are drawn.
      return sql`(SELECT ${join(outputs)} FROM ${from} ${NO_LIMIT}) AS t`;
    },
  };
}
