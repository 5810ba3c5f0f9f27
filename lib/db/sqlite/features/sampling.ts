/** SQLite cannot read a random page, so a sample is drawn by probing the table's key. */
import type { Sample, SampleSpec } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { exceeds } from "@/lib/db/rows/statements";
import {
  CLUSTER,
  integer,
  join,
  raw,
  sql,
  tableRef,
  WEIGHT,
  type Sql,
} from "@/lib/db/sql/fragments";
import { selectByName } from "@/lib/db/sql/select";
import { seeded } from "@/lib/db/values/seeded-random";
import type { Column, Table } from "@/lib/schema/table";
import { columnRef } from "../catalog/traits";
import { sampleByHalving } from "./sparse-keys/halving";

const SMALL_TABLE_ROWS = 50_000;
const POINTS = 5000;
const TRIAL_POINTS = 300;
/** If a smaller share of random rowids than this exist, the gaps are too wide for probing at random. */
const MIN_HIT_RATE = 0.3;

export async function sampleRows(
  run: Run,
  table: Table,
  spec: SampleSpec,
): Promise<Sample | "whole" | null> {
  const rowid = table.indexes.find(({ name }) => name === null)?.terms[0]!.column;
  if (!rowid && (table.kind !== "table" || table.key.length === 0)) return null;
  if (!(await exceeds(run, tableRef(table), SMALL_TABLE_ROWS))) return "whole";
  return (
    (rowid && (await sampleByRowid(run, table, rowid, spec))) ??
    sampleByHalving(run, table, rowid ? [rowid] : table.key, spec)
  );
}

/** Samples one random rowid from each equal part of their span. Returns undefined if too few of those rowids exist. */
async function sampleByRowid(
  run: Run,
  table: Table,
  rowid: Column,
  { scale, seed }: SampleSpec,
): Promise<Sample | "whole" | undefined> {
  const edge = (pick: string): Sql =>
    sql`(SELECT CAST(${raw(pick)}(${columnRef(rowid)}) AS TEXT) FROM ${tableRef(table)})`;
  const [edges] = await run<{ low: string; high: string }>(
    sql`SELECT ${edge("min")} AS low, ${edge("max")} AS high`,
  );
  const low = BigInt(edges!.low);
  const span = Number(BigInt(edges!.high) - low) + 1;
  const stride = Math.floor(span / (POINTS * scale));
  if (stride < 2) return "whole";
  if (!Number.isSafeInteger(span)) return undefined;

  const random = seeded(seed);
  const points = Array.from(
    { length: Math.ceil(span / stride) },
    (_, i) => low + BigInt(Math.floor((i + random()) * stride)),
  );
  const rowsAt = (some: bigint[]): Sql =>
    sql`json_each(${`[${some}]`}) AS point CROSS JOIN ${tableRef(table)} NOT INDEXED WHERE ${columnRef(rowid)} = point.value`;
  const trial = points.filter((_, i) => i % Math.ceil(points.length / TRIAL_POINTS) === 0);
  const [found] = await run<{ hits: bigint | null }>(
    sql`SELECT sum(1) AS hits FROM ${rowsAt(trial)}`,
  );
  if (Number(found!.hits) < trial.length * MIN_HIT_RATE) return undefined;
  return {
    enough: 1000,
    share: 1 / stride,
    select(columns) {
      const outputs = [
        ...selectByName({ column: columnRef }, columns),
        sql`${integer(stride)} AS ${WEIGHT}`,
        sql`point.key AS ${CLUSTER}`,
      ];
      // The LIMIT keeps filters outside, where they cannot choose another index.
      return sql`(SELECT ${join(outputs)} FROM ${rowsAt(points)} LIMIT -1) AS t`;
    },
  };
}
