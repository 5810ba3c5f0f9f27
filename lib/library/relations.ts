import { z } from "zod";
import { splitPath, unquoteName } from "@/lib/schema/names";
import type { OpenRelation } from "@/lib/tables/context/context";
import type { Relations, Where } from "./types";
import { scopeOf } from "./where";

const columns = z.array(z.string("must be text"), "must be a list of names");

export const relationsSchema = z.record(
  z.string(),
  z.union(
    [columns, z.strictObject({ columns, where: z.unknown().optional() })],
    "must be a list of columns, or an object with columns",
  ),
  "must be an object",
);

/** Turns the `relations` option into what one request may follow. `settle` gives a `where` its value. */
export async function openRelations<W>(
  relations: Relations<W> = {},
  settle: (where: W) => Where | Promise<Where>,
): Promise<Map<string, OpenRelation>> {
  const open = new Map<string, OpenRelation>();
  for (const [path, given] of Object.entries(relations)) {
    const relation = Array.isArray(given) ? { columns: given } : given;
    // A `where` that came out as undefined would show every row, so it is refused.
    const scope =
      "where" in relation ? scopeOf(await settle(relation.where!), `relations.${path}.where`) : [];
    const keys = splitPath(path).map(unquoteName);
    open.set(keys.join("."), { columns: relation.columns, scope });
    // The keys on the way may be passed through, though nothing there can be read unless they are listed too.
    for (let length = 1; length < keys.length; length++) {
      const before = keys.slice(0, length).join(".");
      if (!open.has(before)) open.set(before, { columns: [], scope: [] });
    }
  }
  return open;
}
