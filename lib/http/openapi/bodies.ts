/** The shapes of the API's answers. */
import { z } from "zod";
import type { PageMeta } from "../response/page-body";

const count = z.int().min(0);
const instant = z.iso.datetime();
const figure = z.union([z.number(), z.string(), z.null()]);
const link = z.string().nullable();
const row = z.record(z.string(), z.unknown()).describe("A row, by column name.");
const data = (content: z.ZodType): z.ZodType => z.strictObject({ data: content });
const links = z.strictObject({ first: link, prev: link, next: link, last: link });
const kind = z.enum([
  "table",
  "view",
  "materialized_view",
  "foreign_table",
  "virtual_table",
  "query",
]);
const paging = z.enum(["keyset", "offset"]);
const names = z.array(z.string());
const foreignKeys = z.array(
  z.strictObject({ columns: names, table: z.string(), referenced_columns: names }),
);
const method = z.enum(["scan", "index", "engine"]);
const search = z.strictObject({ method, ranked: z.boolean(), cut_off: z.boolean() }).optional();

const pageMeta = z.strictObject({
  limit: count,
  paging,
  indexed: z.boolean(),
  advice: z.string().optional(),
  page: count.optional(),
  total: count.optional(),
  total_at_least: count.optional(),
  ended_early: z.boolean().optional(),
  as_of: instant.optional(),
  partial: z.boolean().optional(),
  scanned: count.optional(),
  caught_up: z.boolean().optional(),
  at_top: z.boolean().optional(),
  held_back: z.boolean().optional(),
  follow_warning: z.string().optional(),
  range_truncated: z.boolean().optional(),
  search,
  truncated: z.array(z.strictObject({ row: count, column: z.string() })).optional(),
  labels: z.record(z.string(), z.record(z.string(), z.unknown())).optional(),
  cursors: names.optional(),
}) satisfies z.ZodType<PageMeta>;

const problem = z.strictObject({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  parameter: z.string().optional(),
  value: z.string().optional(),
  position: count.optional(),
  meta: z
    .strictObject({
      advice: z.string().optional(),
      page: z.strictObject({ maxSize: count }).optional(),
    })
    .optional(),
});

export const BODIES = {
  Health: data(z.strictObject({ status: z.literal("ok") })),
  Document: z.looseObject({ openapi: z.string() }),
  Tables: data(z.array(z.strictObject({ name: z.string(), kind, url: z.string() }))),
  Overview: data(
    z.array(
      z.strictObject({
        name: z.string(),
        kind,
        comment: z.string().nullable(),
        estimated_rows: z.number().nullable(),
        at_most: z.literal(true).optional(),
      }),
    ),
  ),
  Definition: data(
    z.strictObject({
      comment: z.string().nullable(),
      column_comments: z.record(z.string(), z.string()),
      sql: z.string().nullable(),
    }),
  ),
  Table: data(
    z.strictObject({
      name: z.string(),
      kind,
      paging,
      columns: z.array(
        z.strictObject({
          name: z.string(),
          type: z.string(),
          nullable: z.boolean(),
          sortable: z.boolean(),
          time: z.strictObject({ epoch: z.string(), unit: z.string() }).optional(),
          note: z.string().optional(),
        }),
      ),
      key: names,
      indexes: z.array(
        z.strictObject({
          name: z.string(),
          columns: names,
          unique: z.boolean(),
          partial: z.boolean(),
        }),
      ),
      indexing: z.array(z.strictObject({ columns: names, progress: z.number() })).optional(),
      import: z
        .strictObject({
          file: z.string(),
          rows: count,
          format: z.string(),
          notes: names,
          columns: z.array(
            z.strictObject({
              name: z.string(),
              type: z.string(),
              note: z.string().optional(),
              unit: z.string().optional(),
            }),
          ),
        })
        .optional(),
      sort: z.string().optional(),
      label: z.string().optional(),
      search: z.strictObject({ method, columns: names.optional() }),
      foreign_keys: foreignKeys,
      referenced_by: foreignKeys,
      links: z.strictObject({ rows: z.string(), count: z.string() }),
    }),
  ),
  Page: z.union([z.strictObject({ data: z.array(row), links, meta: pageMeta }), z.array(row)]),
  JsonApiPage: z.strictObject({
    data: z.array(
      z.strictObject({
        type: z.string(),
        id: z.string(),
        attributes: row,
        meta: z.strictObject({ page: z.strictObject({ cursor: z.string() }) }),
      }),
    ),
    links,
    meta: pageMeta
      .pick({
        indexed: true,
        advice: true,
        search: true,
        ended_early: true,
        as_of: true,
        partial: true,
        scanned: true,
        caught_up: true,
        at_top: true,
        held_back: true,
        follow_warning: true,
        labels: true,
      })
      .extend({
        page: z.strictObject({ total: count.optional(), rangeTruncated: z.boolean().optional() }),
      }),
  }),
  Count: data(
    z.strictObject({
      count,
      exact: z.boolean(),
      counted_at: instant,
      method: z.enum(["count", "statistics", "sample", "engine"]),
      at_least: z.literal(true).optional(),
    }),
  ),
  LandmarkLine: z.union([
    z.strictObject({ row: count, cursor: z.string() }),
    z.strictObject({ count, counted_at: instant, at_least: z.literal(true).optional() }),
    z.strictObject({ error: problem }),
  ]),
  Calendar: data(
    z.array(
      z.strictObject({
        from: z.string(),
        to: z.string(),
        has_rows: z.boolean(),
        url: z.string(),
        count: count.optional(),
      }),
    ),
  ),
  Sample: data(z.array(row)),
  Facets: z.strictObject({
    data: z.array(z.strictObject({ value: z.unknown(), count })),
    meta: z.looseObject({}),
  }),
  Summary: data(
    z.strictObject({
      count,
      nulls: count,
      min: z.unknown(),
      max: z.unknown(),
      sum: figure,
      mean: figure,
      histogram: z.array(z.strictObject({ from: figure, to: figure, count })),
    }),
  ),
  Statement: data(z.strictObject({ sql: z.string() })),
  RowLine: row,
  Text: z.string(),
  Problem: problem,
  JsonApiErrors: z.strictObject({
    errors: z.array(z.looseObject({ status: z.string(), title: z.string(), detail: z.string() })),
  }),
};
