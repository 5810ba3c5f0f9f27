/** Applies `q` to a list whose search runs in the database: as a condition, or as a ranking of the rows. */
import type { TextSearch } from "@/lib/db/dialect/features";
import type { RankedTable } from "@/lib/db/features/search";
import type { Condition } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import { invalid } from "@/lib/shared/failure";
import { findColumn } from "../catalog/columns";
import { searchSetupOf } from "../catalog/search-setup";
import type { ServedDatabase } from "../context/context";
import type { SearchRequest } from "../context/selection";

function inDatabase(
  served: ServedDatabase,
  table: Table,
  { words, prefix, anyAccent, input }: SearchRequest,
): TextSearch & { exact: Column | undefined } {
  const setup = searchSetupOf(served, table);
  if (setup.method === "engine")
    throw invalid(
      input,
      "this table is searched by a search engine, which serves only rows, count, landmarks and export.",
    );
  return { ...setup, words, prefix, anyAccent };
}

export function searchCondition(
  served: ServedDatabase,
  table: Table,
  request: SearchRequest,
): Condition {
  return served.database.search.condition(table, inDatabase(served, table, request));
}

/** Returns a search's results as a table if they are ranked, by relevance or by an exact match. Otherwise null. */
export function rankedRows(
  served: ServedDatabase,
  table: Table,
  request: SearchRequest,
  sorted: boolean,
): RankedTable | null {
  const search = inDatabase(served, table, request);
  const exact = request.exact
    ? {
        column: findColumn(table, request.exact.column, request.input),
        text: request.exact.text,
        loosely: true,
      }
    : search.exact && !sorted
      ? { column: search.exact, text: request.words.join(" "), loosely: false }
      : undefined;
  return served.database.search.ranked(table, search, exact, !sorted);
}
