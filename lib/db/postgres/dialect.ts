import type { Dialect } from "../dialect";
import { columnRef, sql } from "../sql";
import { createIndex } from "./advice";
import { describeTable, listReferences, listTables } from "./catalog";
import { condition, orderBy, textMatch, tieBreaks } from "./conditions";
import { copyStatement } from "./copy";
import { drawSample } from "./draw";
import { countBySample, countByStatistics } from "./estimates";
import { hop } from "./hop";
import { render, sizeOf } from "./render";
import { match, withKeys } from "./search";
import { seek } from "./seek";
import { timeAxis } from "./time-axis";
import { builtinTraits } from "./traits";
import { accepts, bindFilter, bindValue, findShortened } from "./values";

/** `schema` is the default schema; null leaves it to the search path. */
export function postgresDialect(schema: string | null): Dialect {
  return {
    nullsHigh: true,
    ping: sql`SELECT 1 AS one`,
    listTables: (run) => listTables(run, schema),
    describeTable: (run, name) => describeTable(run, schema, name),
    listReferences: (run, table) => listReferences(run, schema, table),
    createIndex,
    bindFilter: async (_run, _table, filter) => bindFilter(filter),
    bindValue: async (_run, _table, column, input) => bindValue(column, input),
    accepts,
    condition,
    orderBy,
    tieBreaks,
    seek: async (_run, query) => seek(query),
    output: columnRef,
    render,
    sizeOf,
    copyStatement,
    decodeJson: (json) => json,
    decodeValue: (_column, rendered) => rendered,
    findShortened,
    textMatch,
    match,
    withKeys,
    numberTraits: builtinTraits("float4"),
    hop,
    countByStatistics,
    countBySample,
    drawSample,
    random: sql`1 - random()`,
    timeAxis: async (_run, _table, column) => timeAxis(column),
  };
}
