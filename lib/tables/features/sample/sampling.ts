/** Answers from a random sample: where a percentage of the way through a list lies, and a few random rows. */
import { randomInt } from "node:crypto";
import type { StatementLimits } from "@/lib/db/dialect/runner";
import type { SampledRows } from "@/lib/db/features/sampling";
import type { Condition } from "@/lib/paging/condition";
import type { Values } from "@/lib/paging/place";
import { isComputed, type Table } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import { withTable } from "../../catalog/describe";
import { scanLimits, seekLimits, type Context } from "../../context/context";
import type { Selection } from "../../context/selection";
import { explainFailure } from "../../list/explain-failure";
import { chooseFields, type Fields } from "../../list/fields";
import { bindFilters } from "../../list/filters";
import type { List } from "../../list/list";

/** When this few rows pass the filters, or a sample would be this much of the table, they are all read. */
const FEW_MATCHES = 50_000;
const MAX_SHARE = 0.3;
const MAX_SCALE = 40;
/** The seed is fixed, so that the same percent opens the same page until the table changes. */
const JUMP_SEED = 1;
const ROWS_AT_SCALE_ONE = 300;

export interface SampleRequest extends Selection {
  fields?: Fields;
  size: number;
}

/** Returns the order's values for a row about this fraction of the way through a list, or null if it has no rows. */
export async function findRowAtFraction(
  context: Context,
  list: List,
  share: number,
  input: Input,
): Promise<Values | null> {
  const { table } = list;
  const sampled =
    table.key.length > 0 &&
    (await sampleEnough(context, table, list.filters, { seed: JUMP_SEED, scale: 1 }));
  if (!sampled)
    throw invalid(
      input,
      "only counting could tell how far through this list a row is. Use landmarks, which Count collects in the browser.",
    );
  return context.database.samples.quantile(sampled, list.order, share, limitsFor(context, sampled));
}

/** Returns distinct random rows, as JSON. They are fewer than asked only if there are no more. */
export function readSample(
  context: Context,
  name: string,
  { fields, size, ...selection }: SampleRequest,
): Promise<string[]> {
  return withTable(context, name, async (table) => {
    const columns = await chooseFields(context, table, fields);
    const bound = await bindFilters(context, table, selection);
    const whole: SampledRows = { table, filters: bound.filters, sample: "whole" };
    const pick = (sampled: SampledRows): Promise<string[]> =>
      context.database.samples.pick(sampled, columns, size, limitsFor(context, sampled));
    return explainFailure(context, bound, async () => {
      const spec = {
        seed: randomInt(2 ** 31),
        scale: Math.max(1, size / ROWS_AT_SCALE_ONE),
        clusters: size,
      };
      const sampled = (await sampleEnough(context, table, bound.filters, spec)) ?? whole;
      const rows = await pick(sampled);
      return rows.length < size && sampled.sample !== "whole" ? pick(whole) : rows;
    });
  });
}

/** Takes larger samples until enough clusters pass the filters. Returns null if the table cannot be sampled. */
async function sampleEnough(
  context: Context,
  table: Table,
  filters: Condition[],
  { seed, scale, clusters }: { seed: number; scale: number; clusters?: number },
): Promise<SampledRows | null> {
  if (table.subquery) return { table, filters, sample: "whole" };
  const { samples } = context.database;
  const limits = seekLimits(context);
  const sample = isComputed(table) ? null : await samples.sample(table, { seed, scale }, limits);
  if (sample === null) return null;
  const sampled: SampledRows = { table, filters, sample };
  if (sample === "whole") return sampled;
  const found = await samples.measure(sampled, limits);
  const enough = Math.min(sample.enough, clusters ?? Infinity);
  if (found.clusters >= enough) return sampled;
  const growth = (1.4 * enough) / Math.max(found.clusters, 1);
  if (found.rows <= FEW_MATCHES || sample.share * growth > MAX_SHARE)
    return { ...sampled, sample: "whole" };
  // A larger sample would cost more than its accuracy is worth.
  if (scale >= MAX_SCALE) return sampled;
  return sampleEnough(context, table, filters, {
    seed,
    scale: Math.min(scale * growth, MAX_SCALE),
    clusters,
  });
}

/** A sample's cost is bounded, as a page's is, so it does not queue. Reading a whole table does. */
function limitsFor(context: Context, { sample }: SampledRows): StatementLimits {
  return sample === "whole" ? scanLimits(context) : seekLimits(context);
}
