/** What a database gets for each optional feature that its dialect leaves out. They use only plain SQL. */
import { randomInt } from "node:crypto";
import type { Table } from "@/lib/schema/table";
import type { Dialect } from "../dialect/dialect";
import type { Definition, Features, KeyedRows } from "../dialect/features";
import { any, integer, join, sql, tableRef } from "../sql/fragments";
import { whereClause } from "../sql/select";
import { scanLandmarks } from "./landmarks";
import { measure } from "./sampling";

/** A count has no order to spread its errors over, so it takes a larger sample than a jump does. */
const COUNT_SAMPLE_SCALE = 2;

export const NO_DEFINITION: Definition = { comment: null, columnComments: [], sql: null };

export function featuresOf(dialect: Dialect): Features {
  const { compiler } = dialect;
  const features: Features = {
    canHold: async () => true,
    narrowFilters: async (_run, _table, filters) => filters,
    findShortened: () => ({ matches: null, floor: null }),
    indexAdvice: () => null,
    listOverviews: async () => [],
    readDefinition: async () => NO_DEFINITION,
    rowsToCount: (table, filters) => sql`${tableRef(table)}${whereClause(compiler, filters)}`,
    countByStatistics: async () => null,
    async countBySample(run, table, filters) {
      const spec = { scale: COUNT_SAMPLE_SCALE, seed: randomInt(2 ** 31) };
      const sample = await features.sampleRows(run, table, spec);
      return sample && (await measure(run, compiler, { table, sample, filters })).rows;
    },
    sampleRows: async () => null,
    scanLandmarks: (scan, inSnapshot) => scanLandmarks({ ...dialect, features }, scan, inSnapshot),
    timeAxis: async () => null,
    numberAxis: () => null,
    hasMinMax: () => false,
    holdsJson: async () => false,
    jsonMember() {
      throw new Error("A dialect that has `holdsJson` needs `jsonMember` too.");
    },
    whyNotGrowing: async () => "Rowseek cannot tell how this database fills it",
    listWriters: async () => ({ open: [], generation: "" }),
    matchFullText: () => null,
    selectByKeys: (table, keys) => selectByKeys(dialect, table, keys),
    ...dialect.features,
  };
  return features;
}

/** The keys are bound as text, which the database converts to the key column's type. */
function selectByKeys({ compiler }: Dialect, table: Table, keys: string[]): KeyedRows {
  const key = compiler.column(table.key[0]!);
  const listed = any(keys.length > 0 ? [sql`${key} IN (${join(keys)})`] : []);
  const positions = keys.map((text, i) => sql`WHEN ${text} THEN ${integer(i)}`);
  return {
    from: sql`${tableRef(table)} WHERE ${listed}`,
    position: keys.length > 0 ? sql`CASE ${key} ${join(positions, " ")} END` : integer(0),
  };
}
