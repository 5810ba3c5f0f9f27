import type { Copy, Write } from "../db/runner";
import { START } from "../paging/place";
import type { Table } from "../paging/table";
import { withTable } from "./catalog";
import { chooseFields, type Fields } from "./columns";
import { explaining } from "./explain";
import { hitsFrom, openHits, queryFor, refuseBeyondWindow } from "./hits";
import { forOnePass, openList, queryFrom, type ListRequest } from "./list";
import { countBudget, type Context } from "./source";

export interface ExportRequest extends ListRequest, Copy {
  fields?: Fields;
}

/** Writes a whole list from one snapshot, no faster than `write` takes it. */
export function exportRows(
  context: Context,
  name: string,
  request: ExportRequest,
  write: Write,
): Promise<void> {
  let begun = false;
  const work = async (table: Table): Promise<void> => {
    const fields = chooseFields(table, request.fields);
    const { rows } = context.database;
    const copy = { format: request.format, guard: request.guard };
    const budget = { ...countBudget(context), lane: context.lanes.exports };
    const noting: Write = (chunk) => {
      begun = true;
      return write(chunk);
    };

    const hits = await openHits(context, table, request);
    if (!hits) {
      const list = await openList(context, table, request);
      return explaining(context, list, async () =>
        rows.copy(
          { ...queryFrom(await forOnePass(context, list), START, false), fields },
          copy,
          budget,
          noting,
        ),
      );
    }
    await refuseBeyondWindow(hits, request.search!);
    for await (const batch of hitsFrom(hits, START, false))
      await rows.copy(
        queryFor(context, hits, batch, fields),
        { ...copy, continues: begun },
        budget,
        noting,
      );
    if (!begun) await rows.copy(queryFor(context, hits, [], fields), copy, budget, noting);
  };
  return withTable(context, name, work, () => !begun);
}
