/** Comments, sizes and definitions, from the catalog alone. */
import type { Definition, Overview } from "@/lib/db/dialect/features";
import type { Run } from "@/lib/db/dialect/runner";
import { qualifiedName, raw } from "@/lib/db/sql/fragments";
import type { Condition } from "@/lib/paging/condition";
import type { Table } from "@/lib/schema/table";
import { isFailure } from "@/lib/shared/failure";
import { namedOf, nameOf, only, readColumns } from "../catalog/introspector";
import { NEXT_ID, tablesQuery, type EntryRow } from "../catalog/queries";
import type { Server } from "../catalog/server";

export async function listOverviews(run: Run, server: Server): Promise<Overview[]> {
  return (await run<EntryRow>(tablesQuery(server))).map((row) => toOverview(server, row));
}

function toOverview(server: Server, row: EntryRow): Overview {
  return {
    name: nameOf(server, row),
    // A view's comment is the word VIEW, or an error.
    comment: row.type === "VIEW" ? null : row.comment,
    // MySQL keeps the figure for a day, so a zero may date from when the table was made.
    rows: Number(row.estimate) || null,
  };
}

async function overviewOf(run: Run, server: Server, table: Table): Promise<Overview | undefined> {
  const [row] = only(
    namedOf(server, table),
    await run<EntryRow>(tablesQuery(server, namedOf(server, table))),
  );
  return row && toOverview(server, row);
}

export async function countByStatistics(
  run: Run,
  server: Server,
  table: Table,
  filters: Condition[],
): Promise<number | null> {
  return filters.length > 0 ? null : ((await overviewOf(run, server, table))?.rows ?? null);
}

export async function readDefinition(run: Run, server: Server, table: Table): Promise<Definition> {
  const columns = await readColumns(run, namedOf(server, table));
  // The user may lack SHOW VIEW, or have only some of the columns.
  const [shown] = await run<object>(raw(`SHOW CREATE TABLE ${qualifiedName(table)}`)).catch(
    (error: unknown) => (isFailure(error, "unreadable") ? [] : Promise.reject(error)),
  );
  return {
    comment: (await overviewOf(run, server, table))?.comment ?? null,
    columnComments: columns.map(({ field, comment }) => [field, comment]),
    sql: shown ? `${String(Object.values(shown)[1]).replace(NEXT_ID, "")};` : null,
  };
}
