import type { ExportOptions, Write } from "@/lib/db/dialect/runner";
import { START } from "@/lib/paging/place";
import type { Table } from "@/lib/schema/table";
import { withTable } from "../../catalog/describe";
import { countLimits, type Context } from "../../context/context";
import { explainFailure } from "../../list/explain-failure";
import { chooseFields, type Fields } from "../../list/fields";
import { openList, planForFullRead, queryFrom, type ListRequest } from "../../list/list";
import { hitsFrom, openHits, queryFor, refuseBeyondWindow } from "../search-engine/hits";

export interface ExportRequest extends ListRequest, ExportOptions {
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
    const fields = await chooseFields(context, table, request.fields);
    const { exports } = context.database;
    const output = { format: request.format, escapeFormulas: request.escapeFormulas };
    const limits = { ...countLimits(context), queue: context.queues.exports };
    const noting: Write = (chunk) => {
      begun = true;
      return write(chunk);
    };

    const hits = await openHits(context, table, request);
    if (!hits) {
      const list = await openList(context, table, request);
      return explainFailure(context, list, async () =>
        exports.write(
          { ...queryFrom(await planForFullRead(context, list), START, false), fields },
          output,
          limits,
          noting,
        ),
      );
    }
    await refuseBeyondWindow(hits, request.search!);
    for await (const batch of hitsFrom(hits, START, false))
      await exports.write(
        queryFor(context, hits, batch, fields),
        { ...output, continues: begun },
        limits,
        noting,
      );
    if (!begun) await exports.write(queryFor(context, hits, [], fields), output, limits, noting);
  };
  return withTable(context, name, work, () => !begun);
}
