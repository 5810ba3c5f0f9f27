import type { Dialect } from "@/lib/db/dialect/dialect";
import { sql, stringAgg } from "@/lib/db/sql/fragments";
import { bindFilter } from "./bind/filters";
import { narrowFilters } from "./bind/narrow-filters";
import { bindValue, findShortened } from "./bind/values";
import { describeTable, listReferences, listTables } from "./catalog/introspector";
import { columnRef, NUMBER_TRAITS, traitsOf } from "./catalog/traits";
import {
  condition,
  orderBy,
  pointsAmong,
  pointsAt,
  textMatch,
  tieBreaks,
} from "./compile/conditions";
import { decodeJson, render, sizeOf } from "./compile/renderer";
import { seek } from "./compile/seek";
import { boundValue, decodeValue, isValue } from "./compile/stored-values";
import { tuneJoinScan } from "./compile/join-scan";
import { timeAxis } from "./features/calendar";
import { countByStatistics, rowsToCount } from "./features/counts";
import { exportStatement } from "./features/export";
import { whyNotGrowing } from "./features/follow";
import { indexAdvice } from "./features/index-advice";
import { holdsJson, jsonMember } from "./features/json";
import { listOverviews, readDefinition } from "./features/overview";
import { querySupport } from "./features/queries";
import { sampleRows } from "./features/sampling";
import { matchFullText, selectByKeys } from "./features/search";
import { numberAxis } from "./features/summary";

/** `ownConnection` is false on a host app's connection, which lacks the SQL functions in `file-connection.ts`. */
export function sqliteDialect(ownConnection: boolean): Dialect {
  const version = ownConnection
    ? sql`rowseek_version()`
    : sql`(SELECT schema_version FROM pragma_schema_version)`;
  return {
    introspector: {
      ping: sql`SELECT 1 AS one FROM sqlite_schema LIMIT 1`,
      listTables,
      describeTable: (run, name) => describeTable(run, name, version),
      listReferences,
      computedNumberTraits: NUMBER_TRAITS,
    },
    binder: {
      bindFilter: (run, table, filter) => bindFilter(run, table, filter, ownConnection),
      bindValue: (run, table, column, input) => bindValue(run, table, column, input, ownConnection),
      accepts: async (_run, _column, value) => isValue(value),
    },
    compiler: {
      nullsHigh: false,
      boundValue,
      maxColumns: 2000,
      random: sql`((random() & 0xFFFFFFFFFFFFF) + 1) / 4503599627370496.0`,
      column: columnRef,
      condition,
      textMatch,
      pointsAt,
      pointsAmong,
      orderBy,
      tieBreaks,
      seek,
      tuneJoinScan,
    },
    queries: querySupport(ownConnection, version),
    renderer: {
      render,
      aggregate: stringAgg,
      sizeOf,
      decodeJson,
      decodeValue: (column, rendered) =>
        rendered === "" ? null : decodeValue(rendered, traitsOf(column).utf8),
    },
    exportStatement,
    features: {
      narrowFilters,
      findShortened: (column, value) => findShortened(column, value, ownConnection),
      indexAdvice,
      listOverviews,
      readDefinition,
      rowsToCount,
      countByStatistics,
      sampleRows,
      timeAxis,
      numberAxis,
      hasMinMax: () => true,
      holdsJson,
      jsonMember,
      whyNotGrowing,
      matchFullText,
      selectByKeys,
    },
  };
}
