import type { Dialect } from "../dialect";
import { sql } from "../sql";
import { createIndex } from "./advice";
import { describeTable, listReferences, listTables } from "./catalog";
import { condition, orderBy, textMatch, tieBreaks } from "./conditions";
import { copyStatement } from "./copy";
import { drawSample } from "./draw";
import { countBySample, countByStatistics } from "./estimates";
import { hop } from "./hop";
import { decodeJson, output, render, sizeOf } from "./render";
import { match, withKeys } from "./search";
import { seek } from "./seek";
import { decodeValue, isValue } from "./stored";
import { timeAxis } from "./time-axis";
import { NUMBER_TRAITS, traitsOf } from "./traits";
import { bindFilter, bindValue, findShortened } from "./values";

export const sqliteDialect: Dialect = {
  nullsHigh: false,
  ping: sql`SELECT 1 AS one FROM sqlite_schema LIMIT 1`,
  listTables,
  describeTable,
  listReferences,
  createIndex,
  bindFilter,
  bindValue,
  accepts: async (_run, _column, value) => isValue(value),
  condition,
  orderBy,
  tieBreaks,
  seek,
  output,
  render,
  sizeOf,
  copyStatement,
  decodeJson,
  decodeValue: (column, rendered) => decodeValue(rendered, traitsOf(column).utf8),
  findShortened,
  textMatch: (column, ref, op, text) =>
    traitsOf(column).affinity === "text"
      ? textMatch(ref, op, text)
      : sql`(typeof(${ref}) = 'text' AND ${textMatch(ref, op, text)})`,
  match,
  withKeys,
  numberTraits: NUMBER_TRAITS,
  hop,
  countByStatistics,
  countBySample,
  drawSample,
  random: sql`((random() & 0xFFFFFFFFFFFFF) + 1) / 4503599627370496.0`,
  timeAxis,
};
