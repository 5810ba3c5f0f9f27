import { JSON_API } from "../request/negotiation";
import type { Parameter } from "../request/parameters";
import type { BODIES } from "./bodies";

export interface Operation {
  id: string;
  summary: string;
  parameters: Parameter[];
  /** By media type. For NDJSON, the shape is that of one line. */
  bodies: Record<string, keyof typeof BODIES>;
}

const JSON_TYPE = "application/json";
const NDJSON = "application/x-ndjson";
const SEARCH: Parameter[] = ["q", "q_prefix", "q_accents", "tz"];
const LIST: Parameter[] = [...SEARCH, "sort", "nulls", "own_order"];

const OWN_OPERATIONS: Record<string, Operation> = {
  "/api/health": {
    id: "getHealth",
    summary: "Whether the database answers",
    parameters: [],
    bodies: { [JSON_TYPE]: "Health" },
  },
  "/api/openapi.json": {
    id: "getOpenApi",
    summary: "This document",
    parameters: [],
    bodies: { [JSON_TYPE]: "Document" },
  },
  "/api/tables": {
    id: "listTables",
    summary: "The tables",
    parameters: [],
    bodies: { [JSON_TYPE]: "Tables" },
  },
  "/api/overview": {
    id: "getOverview",
    summary: "The tables, with their comments and rough sizes",
    parameters: [],
    bodies: { [JSON_TYPE]: "Overview" },
  },
  "/api/tables/{name}/definition": {
    id: "getDefinition",
    summary: "A table's comments, and the SQL that would make it",
    parameters: [],
    bodies: { [JSON_TYPE]: "Definition" },
  },
  "/api/tables/{name}": {
    id: "getTable",
    summary: "A table's columns, keys and indexes",
    parameters: [],
    bodies: { [JSON_TYPE]: "Table" },
  },
  "/api/tables/{name}/rows": {
    id: "listRows",
    summary: "A page of rows",
    parameters: [
      ...LIST,
      "limit",
      "fields",
      "cursor",
      "skip",
      "until",
      "start",
      "percent",
      "page",
      "page[size]",
      "page[number]",
      "page[after]",
      "page[before]",
      "include_total",
      "include_cursors",
      "truncate",
      "labels",
      "envelope",
      "max_age",
      "budget_ms",
      "patient",
      "follow",
      "wait",
    ],
    bodies: { [JSON_TYPE]: "Page", [JSON_API]: "JsonApiPage" },
  },
  "/api/tables/{name}/count": {
    id: "countRows",
    summary: "How many rows there are",
    parameters: [...SEARCH, "mode", "up_to", "max_age"],
    bodies: { [JSON_TYPE]: "Count" },
  },
  "/api/tables/{name}/landmarks": {
    id: "listLandmarks",
    summary: "Cursors with known row numbers, then the count",
    parameters: [...LIST, "stride"],
    bodies: { [NDJSON]: "LandmarkLine" },
  },
  "/api/tables/{name}/calendar": {
    id: "getCalendar",
    summary: "The periods between the first and last row",
    parameters: [...LIST, "column", "unit", "from", "to", "include_total"],
    bodies: { [JSON_TYPE]: "Calendar" },
  },
  "/api/tables/{name}/sample": {
    id: "sampleRows",
    summary: "Random rows",
    parameters: [...SEARCH, "n", "fields"],
    bodies: { [JSON_TYPE]: "Sample" },
  },
  "/api/tables/{name}/facets": {
    id: "listFacets",
    summary: "A column's most common values",
    parameters: [...SEARCH, "column", "limit"],
    bodies: { [JSON_TYPE]: "Facets" },
  },
  "/api/tables/{name}/summary": {
    id: "getSummary",
    summary: "A column's totals and histogram",
    parameters: [...SEARCH, "column"],
    bodies: { [JSON_TYPE]: "Summary" },
  },
  "/api/tables/{name}/statement": {
    id: "getStatement",
    summary: "The list as one SELECT",
    parameters: [...LIST, "fields"],
    bodies: { [JSON_TYPE]: "Statement" },
  },
  "/api/tables/{name}/export": {
    id: "exportRows",
    summary: "Every row, as a file",
    parameters: [...LIST, "fields", "format", "escape_formulas", "bom"],
    bodies: { "text/csv": "Text", [NDJSON]: "RowLine" },
  },
};

const TABLE = "/api/tables/{name}";

/** Typed SQL has every route of a table. */
const SQL_OPERATIONS = Object.entries(OWN_OPERATIONS)
  .filter(([path]) => path.startsWith(TABLE))
  .map(([path, { id, summary, parameters, bodies }]): [string, Operation] => [
    path.replace(TABLE, "/api/sql"),
    {
      id: `${id}OfSql`,
      summary: `${summary}, for typed SQL`,
      parameters: ["sql", "key", ...parameters],
      bodies,
    },
  ]);

export const OPERATIONS: Record<string, Operation> = {
  ...OWN_OPERATIONS,
  ...Object.fromEntries(SQL_OPERATIONS),
};
