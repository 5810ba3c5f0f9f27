import type { Table } from "../../paging/table";
import { passOn } from "../page-statement";
import type { Run } from "../runner";
import { seeded } from "../seeded";
import { CLUSTER, columnRef, integer, join, raw, sql, tableRef, WEIGHT } from "../sql";
import type { Draw, Sample } from "../types";
import { readSize } from "./size";
import { tableTraitsOf } from "./traits";

const SMALL_TABLE_BLOCKS = 300;
const BLOCKS = { least: 150, most: 1200 };
const ROWS_A_BLOCK = 12;
const BLOCKS_BY_CHANCE = 2000;

/**
 * One random block from each equal stretch of the table, and a few random rows from each. TABLESAMPLE
 * would leave the spread to chance, and needs several times the blocks to be as even.
 */
export async function drawSample(
  run: Run,
  table: Table,
  { scale, seed }: Draw,
): Promise<Sample | "whole" | null> {
  const { stored, blocks, longest, rowsPerBlock } = await readSize(run, table);
  if (!stored) return null;
  if (!tableTraitsOf(table).wholeReadable)
    return drawByChance(table, blocks, rowsPerBlock, { scale, seed });
  const standard = Math.min(Math.max(blocks / 8, BLOCKS.least), BLOCKS.most);
  const stride = Math.floor(blocks / (standard * scale));
  if (blocks <= SMALL_TABLE_BLOCKS || stride < 2) return "whole";

  // A block number is read in every partition that has it, so each block is as likely as any other.
  const random = seeded(seed);
  const chosen = Array.from({ length: Math.ceil(longest / stride) }, (_, i) =>
    Math.floor((i + random()) * stride),
  );
  const tids = (shift: number): string => `{${chosen.map((block) => `"(${block + shift},0)"`)}}`;
  const keptOf1024 = Math.min(1024, Math.ceil((1024 * ROWS_A_BLOCK) / rowsPerBlock));
  return {
    enough: 0.75 * standard,
    share: 1 / stride,
    select(columns) {
      const outputs = [
        ...passOn({ output: columnRef }, columns),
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

/** A role with only some columns may not read ctid. Rows come block by block, so their count tells roughly which. */
function drawByChance(
  table: Table,
  blocks: number,
  rowsPerBlock: number,
  { scale, seed }: Draw,
): Sample | "whole" {
  const share = (BLOCKS_BY_CHANCE * scale) / blocks;
  if (share > 0.5) return "whole";
  return {
    enough: 0.5 * BLOCKS_BY_CHANCE,
    share,
    select(columns) {
      const outputs = [
        ...passOn({ output: columnRef }, columns),
        sql`${raw(String(1 / share))}::float8 AS ${WEIGHT}`,
        sql`row_number() OVER () / ${integer(Math.ceil(rowsPerBlock))} AS ${CLUSTER}`,
      ];
      return sql`(SELECT ${join(outputs)} FROM ${tableRef(table)}
        TABLESAMPLE SYSTEM (${raw(String(100 * share))}) REPEATABLE (${integer(seed)})) AS t`;
    },
  };
}
