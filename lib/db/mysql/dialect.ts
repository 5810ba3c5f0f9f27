import type { Dialect } from "@/lib/db/dialect/dialect";
import { columnRef, sql } from "@/lib/db/sql/fragments";
import { bindFilter } from "./bind/filters";
import { bindValue, canHold, findShortened } from "./bind/values";
import { describeTable, listReferences, listTables } from "./catalog/introspector";
import type { Server } from "./catalog/server";
import { COMPUTED_TRAITS } from "./catalog/traits";
import { condition, pointsAmong, pointsAt, textMatch } from "./compile/conditions";
import { orderBy, tieBreaks } from "./compile/ordering";
import { decodeJson, render, sizeOf } from "./compile/renderer";
import { seek } from "./compile/seek";
import { boundValue, isValue } from "./compile/values";
import { timeAxis } from "./features/calendar";
import { exportStatement } from "./features/export";
import { whyNotGrowing } from "./features/follow";
import { indexAdvice } from "./features/index-advice";
import { holdsJson, jsonMember } from "./features/json";
import { countByStatistics, listOverviews, readDefinition } from "./features/overview";
import { querySupport } from "./features/queries";
import { sampleRows } from "./features/sampling";
import { matchFullText, selectByKeys } from "./features/search";
import { hasMinMax, numberAxis } from "./features/summary";

export function mysqlDialect(server: Server): Dialect {
  const { flavor } = server;
  return {
    introspector: {
      ping: sql`SELECT 1 AS one`,
      listTables: (run) => listTables(run, server),
      describeTable: (run, name) => describeTable(run, server, name),
      listReferences: (run, table) => listReferences(run, server, table),
      computedNumberTraits: COMPUTED_TRAITS,
    },
    binder: {
      bindFilter: (run, table, filter) => bindFilter(run, table, filter, flavor),
      bindValue,
      accepts: async (_run, column, value) => isValue(column, value),
    },
    compiler: {
      nullsHigh: false,
      boundValue,
      maxColumns: 4096,
      random: sql`1 - rand()`,
      rowNumber: flavor.rowNumber,
      sortsWholeRest: true,
      column: columnRef,
      condition,
      textMatch,
      pointsAt,
      pointsAmong,
      orderBy,
      tieBreaks,
      seek,
    },
    queries: querySupport(server),
    // There is no `aggregate`: GROUP_CONCAT cuts its result short, and a subquery may not keep its order.
    renderer: { render, sizeOf, decodeJson, decodeValue: (_column, rendered) => rendered },
    exportStatement,
    features: {
      canHold,
      findShortened,
      indexAdvice: (table, terms) => indexAdvice(server, table, terms),
      listOverviews: (run) => listOverviews(run, server),
      readDefinition: (run, table) => readDefinition(run, server, table),
      countByStatistics: (run, table, filters) => countByStatistics(run, server, table, filters),
      sampleRows,
      timeAxis,
      numberAxis,
      hasMinMax,
      holdsJson,
      jsonMember: (column, steps) => jsonMember(column, steps, flavor),
      whyNotGrowing: (run, table, column) => whyNotGrowing(run, server, table, column),
      matchFullText,
      selectByKeys,
    },
  };
}
