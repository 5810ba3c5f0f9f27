/** Questions that a part of a table can answer. */
import { randomInt } from "node:crypto";
import type { Budget } from "../db/runner";
import type { Drawn } from "../db/samples";
import { invalid, type Input } from "../failure";
import type { Condition } from "../paging/condition";
import type { Values } from "../paging/place";
import type { Table } from "../paging/table";
import { withTable } from "./catalog";
import { chooseFields, type Fields } from "./columns";
import { explaining } from "./explain";
import { bindFilters } from "./filters";
import type { List } from "./list";
import type { Selection } from "./selection";
import { queryBudget, scanBudget, type Context } from "./source";

/** When this few rows pass the filters, or a sample would be this much of the table, they are all read. */
const FEW_MATCHES = 50_000;
const MOST_SHARE = 0.3;
const MOST_SCALE = 40;
/** The same percent opens the same page, until the table changes. */
const JUMP_SEED = 1;
const ROWS_AT_SCALE_ONE = 300;

export interface SampleRequest extends Selection {
  fields?: Fields;
  size: number;
}

/** The values of a row about this share of the way through a list; null if it has no rows. */
export async function findShare(
  context: Context,
  list: List,
  share: number,
  input: Input,
): Promise<Values | null> {
  const { table } = list;
  const drawn =
    table.key.length > 0 &&
    (await drawEnough(context, table, list.filters, { seed: JUMP_SEED, scale: 1 }));
  if (!drawn)
    throw invalid(
      input,
      "only counting could tell how far through this list a row is. Use landmarks, which Count collects in the browser.",
    );
  return context.database.samples.quantile(drawn, list.order, share, budgetFor(context, drawn));
}

/** Distinct random rows, as JSON. Fewer than asked only if there are no more. */
export function readSample(
  context: Context,
  name: string,
  { fields, size, ...selection }: SampleRequest,
): Promise<string[]> {
  return withTable(context, name, async (table) => {
    const columns = chooseFields(table, fields);
    const bound = await bindFilters(context, table, selection);
    const whole: Drawn = { table, filters: bound.filters, sample: "whole" };
    const pick = (drawn: Drawn): Promise<string[]> =>
      context.database.samples.pick(drawn, columns, size, budgetFor(context, drawn));
    return explaining(context, bound, async () => {
      const draw = {
        seed: randomInt(2 ** 31),
        scale: Math.max(1, size / ROWS_AT_SCALE_ONE),
        clusters: size,
      };
      const drawn = (await drawEnough(context, table, bound.filters, draw)) ?? whole;
      const rows = await pick(drawn);
      return rows.length < size && drawn.sample !== "whole" ? pick(whole) : rows;
    });
  });
}

/** Draws larger samples until enough clusters pass the filters. Null if the table cannot be sampled. */
async function drawEnough(
  context: Context,
  table: Table,
  filters: Condition[],
  { seed, scale, clusters }: { seed: number; scale: number; clusters?: number },
): Promise<Drawn | null> {
  if (table.derived) return { table, filters, sample: "whole" };
  const { samples } = context.database;
  const budget = queryBudget(context);
  const sample = table.kind === "view" ? null : await samples.draw(table, { seed, scale }, budget);
  if (sample === null) return null;
  const drawn: Drawn = { table, filters, sample };
  if (sample === "whole") return drawn;
  const found = await samples.measure(drawn, budget);
  const enough = Math.min(sample.enough, clusters ?? Infinity);
  if (found.clusters >= enough) return drawn;
  const growth = (1.4 * enough) / Math.max(found.clusters, 1);
  if (found.rows <= FEW_MATCHES || sample.share * growth > MOST_SHARE)
    return { ...drawn, sample: "whole" };
  // A larger sample would cost more than its accuracy is worth.
  if (scale >= MOST_SCALE) return drawn;
  return drawEnough(context, table, filters, {
    seed,
    scale: Math.min(scale * growth, MOST_SCALE),
    clusters,
  });
}

/** A sample's cost is bounded, like a page's, so it waits for nothing. */
function budgetFor(context: Context, { sample }: Drawn): Budget {
  return sample === "whole" ? scanBudget(context) : queryBudget(context);
}
