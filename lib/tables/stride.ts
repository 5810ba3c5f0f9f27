/** How far apart landmarks are. */

import { invalid, type Failure } from "../failure";
import { countRows, estimateRows } from "./count";
import type { List } from "./list";
import type { Context } from "./source";

export const MAX_LANDMARKS = 20_000;
const USUAL_LANDMARKS = 2000;
const LEAST_STRIDE = 1000;

/** Goes by an estimate, and looks more closely only at a stride that may be too short. */
export async function settleStride(
  context: Context,
  list: List,
  asked: number | undefined,
): Promise<number> {
  const { table } = list;
  const estimate = (await estimateRows(context, table, list, "sample"))?.count;
  if (asked === undefined)
    return chooseStride(context, estimate ?? (await countRows(context, table, list)).count);
  const most = asked * MAX_LANDMARKS;
  if (estimate !== undefined && estimate < most / 2) return asked;
  if ((estimate ?? 0) > most * 2 || (await countRows(context, table, list, most)).count > most)
    throw tooMany(asked);
  return asked;
}

/** 1, 2 or 5 and some zeros. Up to a billion rows or so, it is short enough for `skip` to reach every row. */
export function chooseStride({ settings }: Context, rows: number): number {
  const wanted = Math.max(rows / USUAL_LANDMARKS, LEAST_STRIDE);
  const magnitude = 10 ** Math.floor(Math.log10(wanted));
  const round = [1, 2, 5, 10].map((step) => step * magnitude).find((stride) => stride >= wanted)!;
  return Math.max(Math.min(round, settings.maxOffset), Math.ceil((2 * rows) / MAX_LANDMARKS), 1);
}

export function tooMany(stride: number): Failure {
  const reason = `it would give over ${MAX_LANDMARKS} landmarks. Give a longer one, or none.`;
  return invalid({ parameter: "stride", value: String(stride) }, reason);
}
