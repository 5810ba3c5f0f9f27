/** What a config file may say. `config.schema.json` is made from this. */

import { z } from "zod";
import { PAGING_HEADERS, RENAMED_PARAMETERS } from "@/lib/shared/wire-names";

const whole = (min: number, max = 1_000_000_000): z.ZodInt =>
  z
    .int("must be a whole number")
    .min(min, `must be ${min} or more`)
    .max(max, `must be ${max} or less`);
const name = z.string("must be text").min(1, "cannot be empty");
const names = z.array(name, "must be a list of names");

const databaseSearch = z.strictObject({
  columns: names
    .min(1, "cannot be empty")
    .optional()
    .describe("The columns to search. Default: all that hold text."),
  index: z
    .union([name, z.literal(false)], "must be a name, or false")
    .optional()
    .describe(
      "An FTS5 table, or a tsvector column or index; false uses none. Default: one found in the catalog.",
    ),
  language: name
    .optional()
    .describe("The text search configuration that a tsvector column was made with."),
  exact: name.optional().describe("Rows in which this column is the whole search come first."),
});

const engineSearch = z.strictObject({
  engine: z.enum(
    ["elasticsearch", "opensearch", "meilisearch"],
    "must be elasticsearch, opensearch or meilisearch",
  ),
  url: z
    .url({ protocol: /^https?$/, error: "must be an http or https URL" })
    .describe("The engine's address. It may hold a user and password."),
  index: name.describe("The engine's index or alias."),
  apiKeyEnv: name.optional().describe("The environment variable that holds an API key."),
  fields: names.min(1, "cannot be empty").optional().describe("The documents' fields to search."),
  keyField: name.optional().describe("The documents' field that holds the table's key."),
  tiebreaker: name.optional().describe("A unique, sortable field for search_after."),
  window: whole(1).optional().describe("The most hits that the index gives by offset."),
});

/** A tick is 100 nanoseconds, as in .NET and Windows. */
export const TICKS_PER_DAY = {
  days: 1,
  seconds: 86_400,
  milliseconds: 86_400e3,
  microseconds: 86_400e6,
  ticks: 86_400e7,
  nanoseconds: 86_400e9,
};

const UNITS = Object.keys(TICKS_PER_DAY) as (keyof typeof TICKS_PER_DAY)[];

const columnConfig = z.strictObject(
  {
    epoch: z
      .union(
        [z.iso.date(), z.iso.datetime({ offset: true, precision: 0 })],
        "must be like 2001-01-01 or 2001-01-01T00:00:00Z",
      )
      .optional()
      .describe("The time that the number 0 stands for. Default: 1970-01-01."),
    unit: z.enum(UNITS, `must be one of ${UNITS.join(", ")}`).describe("What the numbers count."),
  },
  "must be an object",
);

export const tableConfig = z.strictObject({
  hidden: z
    .boolean("must be true or false")
    .optional()
    .describe("The table cannot be listed or opened."),
  hiddenColumns: names
    .optional()
    .describe("Columns that cannot be read, sorted, filtered or searched."),
  columns: z
    .record(z.string(), columnConfig, "must be an object")
    .optional()
    .describe("By name, the columns of numbers that stand for times."),
  key: z
    .union([name, names.min(1)], "must be a column or a list of them")
    .optional()
    .describe("Columns that are unique together, for a table whose key the catalog does not give."),
  sort: name.optional().describe("The order when a request has no sort, written as in a URL."),
  label: name
    .optional()
    .describe("The column that names a row, wherever a foreign key points at it."),
  search: z
    .union([name, databaseSearch, engineSearch], "must be the name of an index, or an object")
    .optional()
    .describe("How q is answered. A name is short for {index: name}."),
});

const queryConfig = z.strictObject(
  {
    sql: name.describe("One SELECT."),
    ...tableConfig.pick({ key: true, sort: true }).shape,
  },
  "must be an object with sql",
);

const token = (what: string, pattern: RegExp): z.ZodString =>
  z.string("must be text").regex(pattern, `must be ${what}`);

function each<Key extends string, Value extends z.ZodType>(
  keys: readonly Key[],
  value: Value,
): z.ZodObject<Record<Key, z.ZodOptional<Value>>> {
  const shape = Object.fromEntries(keys.map((key) => [key, value.optional()]));
  return z.strictObject(shape as Record<Key, z.ZodOptional<Value>>, "must be an object");
}

/** What the library's options share with a config file. */
export const pagingConfig = z.strictObject({
  limit: whole(1, 100_000).optional().describe("Rows a page, when a request does not say."),
  maxLimit: whole(1, 100_000).optional().describe("The most rows a page."),
  maxOffset: whole(0).optional().describe("The most rows that page or skip may pass over."),
  maxPages: whole(1).optional().describe("The highest page number."),
  maxPageBytes: whole(1, 200_000_000)
    .optional()
    .describe("A page ends early once its rows come to this many bytes."),
  readAheadRows: whole(0, 1_000_000)
    .optional()
    .describe("With max_age, the most rows that one sort reads ahead."),
  readAheadBytes: whole(0, 800_000_000)
    .optional()
    .describe("The most bytes that are kept of the rows read ahead, for all lists together."),
  sliceRows: whole(1)
    .optional()
    .describe("With budget_ms, the fewest rows that a scan looks at before it may answer."),
  maxWaiters: whole(0).optional().describe("The most requests that may wait for new rows at once."),
  queryTimeoutMs: whole(1).optional().describe("The time limit of a page."),
  countTimeoutMs: whole(1)
    .optional()
    .describe("The time limit of a count, and of an export that makes no progress."),
  paramNames: each(
    RENAMED_PARAMETERS,
    token("a name of letters, digits and _ . - $ [ ]", /^[\w.$[\]-]{1,64}$/),
  )
    .optional()
    .describe("Other names for parameters, by their default names."),
  headerNames: each(
    PAGING_HEADERS,
    z.union(
      [token("a name of letters, digits and hyphens", /^[A-Za-z][\w-]{0,63}$/), z.literal(false)],
      "must be a header's name, or false",
    ),
  )
    .optional()
    .describe("Other names for headers, by their default names. false drops one."),
});

export const configSchema = z.strictObject(
  {
    $schema: z.string().optional(),
    ...pagingConfig.shape,
    tables: z
      .record(z.string(), tableConfig, "must be an object")
      .optional()
      .describe("By each table's name, as in URLs."),
    queries: z
      .record(name, queryConfig, "must be an object")
      .optional()
      .describe("By name, the SELECTs that are listed and paged as tables are."),
  },
  "must be an object",
);

export type Config = z.infer<typeof configSchema>;
export type TableConfig = z.infer<typeof tableConfig>;
export type QueryConfig = z.infer<typeof queryConfig>;
export type DatabaseSearchConfig = z.infer<typeof databaseSearch>;
export type EngineConfig = z.infer<typeof engineSearch>;
