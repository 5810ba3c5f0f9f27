import type { Dialect } from "@/lib/db/dialect/dialect";
import { columnRef, sql, stringAgg } from "@/lib/db/sql/fragments";
import { bindFilter } from "./bind/filters";
import { accepts, bindValue, canHold, findShortened } from "./bind/values";
import { describeTable, listReferences, listTables } from "./catalog/introspector";
import { builtinTraits, isJson, traitsOf } from "./catalog/traits";
import {
  condition,
  orderBy,
  pointsAmong,
  pointsAt,
  textMatch,
  tieBreaks,
} from "./compile/conditions";
import { decodeValue, render, sizeOf } from "./compile/renderer";
import { boundValue, mustFollowIndex, seek } from "./compile/seek";
import { timeAxis } from "./features/calendar";
import { countBySample, countByStatistics } from "./features/counts";
import { exportStatement } from "./features/export";
import { listWriters, whyNotGrowing } from "./features/follow";
import { indexAdvice } from "./features/index-advice";
import { jsonMember, memberTimeAxis } from "./features/json";
import { scanLandmarks } from "./features/landmarks";
import { listOverviews, readDefinition } from "./features/overview";
import { queries } from "./features/queries";
import { sampleRows } from "./features/sampling";
import { matchFullText, selectByKeys } from "./features/search";
import { hasMinMax, numberAxis } from "./features/summary";

/** `schema` is the default schema. Null leaves that to the search path. */
export function postgresDialect(schema: string | null): Dialect {
  const compiler: Dialect["compiler"] = {
    nullsHigh: true,
    boundValue,
    maxColumns: 1664,
    random: sql`1 - random()`,
    column: columnRef,
    condition,
    textMatch,
    pointsAt,
    pointsAmong,
    orderBy,
    tieBreaks,
    seek: async (_run, query) => seek(query),
    mustFollowIndex,
  };
  return {
    introspector: {
      ping: sql`SELECT 1 AS one`,
      listTables: (run) => listTables(run, schema),
      describeTable: (run, name) => describeTable(run, schema, name),
      listReferences: (run, table) => listReferences(run, schema, table),
      computedNumberTraits: builtinTraits("float4"),
    },
    binder: {
      bindFilter,
      bindValue: async (_run, _table, column, input) => bindValue(column, input),
      accepts,
    },
    compiler,
    queries,
    renderer: {
      render,
      aggregate: stringAgg,
      sizeOf,
      decodeJson: (json) => json,
      decodeValue,
    },
    exportStatement,
    features: {
      canHold,
      findShortened,
      indexAdvice,
      listOverviews: (run) => listOverviews(run, schema),
      readDefinition,
      countByStatistics,
      countBySample,
      sampleRows,
      scanLandmarks: (scan, inSnapshot) => scanLandmarks(compiler, scan, inSnapshot),
      timeAxis: async (run, table, column) =>
        column.member ? memberTimeAxis(run, table, column) : timeAxis(column),
      numberAxis,
      hasMinMax,
      holdsJson: async (_run, _table, column) => isJson(traitsOf(column)),
      jsonMember,
      whyNotGrowing,
      listWriters,
      matchFullText,
      selectByKeys,
    },
  };
}
