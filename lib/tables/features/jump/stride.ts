/** How far apart landmarks are. */
import { invalid, type Failure } from "@/lib/shared/failure";
import type { Context } from "../../context/context";
import type { List } from "../../list/list";
import { countRows, estimateRows } from "../count/count";

export const MAX_LANDMARKS = 20_000;
const USUAL_LANDMARKS = 2000;
const MIN_STRIDE = 1000;

/**
 * Chooses a stride from an estimate of the list's size, or checks the caller's. It counts only where no estimate will
 * do.
 */
export async function settleStride(
  context: Context,
  list: List,
  asked: number | undefined,
): Promise<number> {
  const { table } = list;
  const estimate = (await estimateRows(context, table, list, "sample"))?.count;
  if (asked === undefined)
    return chooseStride(context, estimate ?? (await countRows(context, table, list)).count);
  const max = asked * MAX_LANDMARKS;
  if (estimate !== undefined && estimate < max / 2) return asked;
  if ((estimate ?? 0) > max * 2 || (await countRows(context, table, list, max)).count > max)
    throw tooMany(asked);
  return asked;
}

/**
 * Picks a round stride: 1, 2 or 5 and some zeros. Up to about a billion rows, `skip` can reach every row from a
 * landmark.
 */
export function chooseStride({ settings }: Context, rows: number): number {
  const wanted = Math.max(rows / USUAL_LANDMARKS, MIN_STRIDE);
  const magnitude = 10 ** Math.floor(Math.log10(wanted));
  const round = [1, 2, 5, 10].map((step) => step * magnitude).find((stride) => stride >= wanted)!;
  return Math.max(Math.min(round, settings.maxOffset), Math.ceil((2 * rows) / MAX_LANDMARKS), 1);
}

export function tooMany(stride: number): Failure {
  const reason = `it would give over ${MAX_LANDMARKS} landmarks. Give a longer one, or none.`;
  return invalid({ parameter: "stride", value: String(stride) }, reason);
}
