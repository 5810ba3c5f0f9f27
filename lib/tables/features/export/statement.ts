import { START } from "@/lib/paging/place";
import { withTable } from "../../catalog/describe";
import type { Context } from "../../context/context";
import { chooseFields, type Fields } from "../../list/fields";
import { openList, queryFrom, type ListRequest } from "../../list/list";

/** Writes a list as one SELECT that gives the same rows, for a person to edit. */
export function writeStatement(
  context: Context,
  name: string,
  request: ListRequest & { fields?: Fields },
): Promise<string> {
  return withTable(context, name, async (table) => {
    const fields = await chooseFields(context, table, request.fields);
    const list = await openList(context, table, request);
    return context.database.queries.write({ ...queryFrom(list, START, false), fields });
  });
}
