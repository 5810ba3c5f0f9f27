import type { Facet } from "@/lib/db/features/counts";
import { withTable } from "../../catalog/describe";
import { countLimits, type Context } from "../../context/context";
import type { ChosenColumn, Selection } from "../../context/selection";
import { explainFailure } from "../../list/explain-failure";
import { bindFilters } from "../../list/filters";
import { sortableAt } from "../../list/paths";

export interface FacetRequest extends Selection {
  column: ChosenColumn;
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
    const chosen = await sortableAt(context, table, request.column, request.column.input);
    const every = database.paths.forEveryRow(table, chosen);
    const bound = await bindFilters(context, table, request);
    const found = await explainFailure(context, bound, () =>
      database.counts.facets(
        every.table,
        bound.filters,
        every.column,
        limit + 1,
        countLimits(context),
      ),
    );
    return { facets: found.slice(0, limit), limit, more: found.length > limit };
  });
}
