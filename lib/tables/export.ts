import type { Copy, Write } from "../db/types";
import { START } from "../paging/place";
import type { Table } from "../paging/table";
import { chooseFields, type Fields, withTable } from "./catalog";
import { explaining } from "./explain";
import { forOnePass, type ListRequest, openList, queryFrom } from "./list";
import { type Context, countBudget } from "./source";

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
    const list = await openList(context, table, request);
    await explaining(context, list, async () =>
      context.database.rows.copy(
        { ...queryFrom(await forOnePass(context, list), START, false), fields },
        { format: request.format, guard: request.guard },
        { ...countBudget(context), lane: context.lanes.exports },
        (chunk) => {
          begun = true;
          return write(chunk);
        },
      ),
    );
  };
  return withTable(context, name, work, () => !begun);
}
