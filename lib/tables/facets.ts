import type { Facet } from "../db/counts";
import type { Input } from "../failure";
import { withTable } from "./catalog";
import { findSortable } from "./columns";
import { explaining } from "./explain";
import { bindFilters } from "./filters";
import type { Selection } from "./selection";
import { countBudget, type Context } from "./source";

export interface FacetRequest extends Selection {
  column: { name: string; input: Input };
  limit?: number;
}

export interface Facets {
  facets: Facet[];
  limit: number;
  /** Whether the column has values beyond the limit. */
  more: boolean;
}

export function readFacets(context: Context, name: string, request: FacetRequest): Promise<Facets> {
  return withTable(context, name, async (table) => {
    const { database, settings } = context;
    const limit = Math.min(request.limit ?? settings.limit, settings.maxLimit);
    const column = findSortable(table, request.column.name, request.column.input);
    const bound = await bindFilters(context, table, request);
    const found = await explaining(context, bound, () =>
      database.counts.facets(table, bound.filters, column, limit + 1, countBudget(context)),
    );
    return { facets: found.slice(0, limit), limit, more: found.length > limit };
  });
}
