/** SELECTs that somebody else wrote. */
import type { QuerySupport } from "@/lib/db/dialect/queries";
import type { Run } from "@/lib/db/dialect/runner";
import { renameByWith, sql, type Sql } from "@/lib/db/sql/fragments";
import { withLiterals } from "@/lib/db/sql/literals";
import type { Column } from "@/lib/schema/table";
import { affinityOf, holdsText, type ColumnTraits, type TableTraits } from "../catalog/traits";

/** `version` is an expression that changes with the schema. */
export function querySupport(ownConnection: boolean, version: Sql): QuerySupport {
  return {
    syntax: {
      name: "SQLite",
      quoted: /'(?:[^']|'')*'(?!')|"(?:[^"]|"")*"(?!")|`(?:[^`]|``)*`(?!`)|\[[^\]]*\]/y,
      openQuote: /['"`[]/y,
      lineComment: /--[^\n]*/y,
      nestsComments: false,
      parameter: /[?:@$#]/y,
      afterOrderBy: ["LIMIT"],
    },
    async describe(run, select) {
      const [file] = await run<{ version: unknown; encoding: string }>(
        sql`SELECT ${version} AS version, (SELECT encoding FROM pragma_encoding) AS encoding`,
      );
      const found = ownConnection
        ? await run<{ name: string; type: string | null }>(sql`DESCRIBE SELECT * FROM (${select})`)
        : await readNames(run, select);
      const names = found.map(({ name }) => name.toLowerCase());
      const columns = found.map(({ name, type }) => {
        // A subquery has `id` and `id:1` where its SELECT has `id` twice.
        const [, first = ""] = /^(.*):\d+$/s.exec(name) ?? [];
        const repeated = found[names.indexOf(first.toLowerCase())];
        return toColumn(repeated?.name ?? name, type ?? "", file!.encoding === "UTF-8");
      });
      return {
        columns,
        version: String(file!.version),
        traits: { hasUnreadableIndex: false } satisfies TableTraits,
      };
    },
    rename: renameByWith,
    tieBreak: (column, position) =>
      column.holdsText ? `${position} COLLATE BINARY` : String(position),
    // A subquery with an OFFSET is never merged into the query around it.
    fence: (select) => sql`SELECT * FROM (${select}) LIMIT -1 OFFSET 0`,
    spell: (statement) =>
      withLiterals(statement, (value) =>
        typeof value === "string"
          ? `'${value.replaceAll("'", "''").replaceAll("\0", "' || char(0) || '")}'`
          : String(value),
      ),
    isSuperuser: async () => false,
  };
}

/** A host app's client gives no types, and names only in a row. So this makes one row of NULLs. */
async function readNames(run: Run, select: Sql): Promise<{ name: string; type: null }[]> {
  const [row] = await run<object>(
    sql`SELECT q.* FROM (SELECT 1) LEFT JOIN (SELECT * FROM (${select}) LIMIT 0) AS q`,
  );
  return Object.keys(row!).map((name) => ({ name, type: null }));
}

function toColumn(name: string, type: string, utf8: boolean): Column {
  const affinity = affinityOf(type, false);
  const isText = holdsText(type, affinity);
  const traits: ColumnTraits = {
    affinity,
    collation: "BINARY",
    mayCollate: isText,
    takesBlobs: true,
    utf8,
  };
  return {
    name,
    type,
    nullable: true,
    sortable: true,
    holdsText: isText,
    holdsNumbers: affinity !== "text",
    traits,
  };
}
