import { JSON_API } from "../negotiation";
import type { Parameter } from "../parameters";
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
const SEARCH: Parameter[] = ["q", "q_prefix"];
const LIST: Parameter[] = [...SEARCH, "sort", "nulls"];

export const OPERATIONS: Record<string, Operation> = {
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
  "/api/tables/{name}": {
    id: "getTable",
    summary: "A table's definition",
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
      "envelope",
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
    parameters: [...LIST, "column", "unit", "tz", "from", "to", "include_total"],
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
  "/api/tables/{name}/export": {
    id: "exportRows",
    summary: "Every row, as a file",
    parameters: [...LIST, "fields", "format", "escape_formulas", "bom"],
    bodies: { "text/csv": "Text", [NDJSON]: "RowLine" },
  },
};
