import type { Sample, SampleSpec } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import {
  CLUSTER,
  columnRef,
  integer,
  join,
  raw,
  sql,
  tableRef,
  WEIGHT,
} from "@/lib/db/sql/fragments";
import { selectByName } from "@/lib/db/sql/select";
import { seeded } from "@/lib/db/values/seeded-random";
import type { Table } from "@/lib/schema/table";
import { tableTraitsOf } from "../catalog/traits";
import { readSize } from "./table-size";

const SMALL_TABLE_BLOCKS = 300;
const BLOCKS = { min: 150, max: 1200 };
const ROWS_PER_BLOCK = 12;
const TABLESAMPLE_BLOCKS = 2000;

/**
 * Samples one random block from each equal part of the table, and a few random rows from each block. TABLESAMPLE leaves
 * the spread to chance, and needs several times as many blocks to be as even.
 */
export async function sampleRows(
  run: Run,
  table: Table,
  { scale, seed }: SampleSpec,
): Promise<Sample | "whole" | null> {
  const { stored, blocks, longest, rowsPerBlock } = await readSize(run, table);
  if (!stored) return null;
  if (!tableTraitsOf(table).wholeReadable)
    return sampleByTablesample(table, blocks, rowsPerBlock, { scale, seed });
  const standard = Math.min(Math.max(blocks / 8, BLOCKS.min), BLOCKS.max);
  const stride = Math.floor(blocks / (standard * scale));
  if (blocks <= SMALL_TABLE_BLOCKS || stride < 2) return "whole";

  // A block number is read in every partition that has it, so each block is as likely as any other.
  const random = seeded(seed);
  const chosen = Array.from({ length: Math.ceil(longest / stride) }, (_, i) =>
    Math.floor((i + random()) * stride),
  );
  const tids = (shift: number): string => `{${chosen.map((block) => `"(${block + shift},0)"`)}}`;
  const keptOf1024 = Math.min(1024, Math.ceil((1024 * ROWS_PER_BLOCK) / rowsPerBlock));
  return {
    enough: 0.75 * standard,
    share: 1 / stride,
    select(columns) {
      const outputs = [
        ...selectByName({ column: columnRef }, columns),
        sql`${raw(String((stride * 1024) / keptOf1024))}::float8 AS ${WEIGHT}`,
        sql`b.number + (t.tableoid::int8 << 24) AS ${CLUSTER}`,
      ];
      // OFFSET 0 keeps this a scan of one block at a time, whatever filters are put around it.
      return sql`(SELECT drawn.* FROM unnest(CAST(${tids(0)} AS tid[]), CAST(${tids(1)} AS tid[])) WITH ORDINALITY AS b(low, high, number),
        LATERAL (SELECT ${join(outputs)} FROM ${tableRef(table)} WHERE t.ctid >= b.low AND t.ctid < b.high
          AND hashtidextended(t.ctid, ${integer(seed)}) & 1023 < ${integer(keptOf1024)} OFFSET 0) AS drawn) AS t`;
    },
  };
}

/**
 * Samples for a role that has only some columns, and so may not read ctid. Rows arrive block by block, so a row's
 * number tells roughly which cluster it is in.
 */
function sampleByTablesample(
  table: Table,
  blocks: number,
  rowsPerBlock: number,
  { scale, seed }: SampleSpec,
): Sample | "whole" {
  const share = (TABLESAMPLE_BLOCKS * scale) / blocks;
  if (share > 0.5) return "whole";
  return {
    enough: 0.5 * TABLESAMPLE_BLOCKS,
    share,
    select(columns) {
      const outputs = [
        ...selectByName({ column: columnRef }, columns),
        sql`${raw(String(1 / share))}::float8 AS ${WEIGHT}`,
        sql`row_number() OVER () / ${integer(Math.ceil(rowsPerBlock))} AS ${CLUSTER}`,
      ];
      return sql`(SELECT ${join(outputs)} FROM ${tableRef(table)}
        TABLESAMPLE SYSTEM (${raw(String(100 * share))}) REPEATABLE (${integer(seed)})) AS t`;
    },
  };
}
