/** SELECTs that somebody else wrote. */
import type { QuerySupport, Syntax } from "@/lib/db/dialect/queries";
import type { Run } from "@/lib/db/dialect/runner";
import { join, NO_LIMIT, raw, renameByWith, sql, type Sql } from "@/lib/db/sql/fragments";
import { readSelect } from "@/lib/db/sql/select-text";
import { describeQuery, type ResultColumn } from "../catalog/queries";
import type { Server } from "../catalog/server";
import { columnOf, type TableTraits } from "../catalog/traits";
import { spell, spellPlainly, verbatim } from "../compile/spelling";
import { asUtf8 } from "../compile/values";

const MAX_NAME = 64;

export function querySupport(server: Server): QuerySupport {
  const syntax = syntaxOf(server);
  return {
    syntax,
    embed: { rewrite: (text) => keepingOrder(text, syntax), wrap: verbatim },
    describe,
    rename: renameByWith,
    tieBreak: (_column, position) => String(position),
    // A view's own ORDER BY is dropped from a subquery that has no LIMIT.
    fence: (select, { query }) => (query ? select : sql`${select} ${NO_LIMIT}`),
    spell: spellPlainly,
    async isSuperuser(run) {
      const grants = (await run<object>(raw("SHOW GRANTS"))).flatMap(Object.values);
      return grants.some((grant) =>
        /^GRANT .*\b(ALL|FILE|SUPER)\b.* ON \*\.\* TO/.test(String(grant)),
      );
    },
  };
}

function syntaxOf({ flavor, modes }: Server): Syntax {
  const escapes = !modes.includes("NO_BACKSLASH_ESCAPES");
  const quoted = (mark: string, mayEscape: boolean): string =>
    `${mark}(?:${mayEscape ? String.raw`[^${mark}\\]|\\[^]` : `[^${mark}]`}|${mark}${mark})*${mark}(?!${mark})`;
  const kinds = [
    quoted("'", escapes),
    quoted('"', escapes && !modes.includes("ANSI_QUOTES")),
    quoted("`", false),
  ];
  return {
    name: flavor.name,
    quoted: new RegExp(kinds.join("|"), "y"),
    openQuote: /['"`]/y,
    lineComment: /(?:#|--(?=[\0- \x7f]|$))[^\n]*/y,
    nestsComments: false,
    executableComment: /\/\*M?!/y,
    parameter: /\?|\$\d/y,
    afterOrderBy: ["LIMIT", "OFFSET", "FETCH", "FOR", "LOCK", "INTO", "PROCEDURE"],
  };
}

/**
 * Rewrites a SELECT so that its ORDER BY holds inside a subquery. The server drops one that has no LIMIT, and MariaDB
 * keeps a stored subquery's order only if the ORDER BY is on its first SELECT, which that of a UNION is not.
 */
function keepingOrder(body: string, syntax: Syntax): string {
  const { orderBy, orderChoosesRows, tokens } = readSelect(body, syntax);
  if (!orderBy) return body;
  const top = tokens.filter(({ depth }) => depth === 0);
  const isPlain =
    top.some(({ word }) => word === "SELECT") &&
    !top.some(({ word }) => ["UNION", "EXCEPT", "INTERSECT"].includes(word!));
  const [rows, order] = [body.slice(0, orderBy[0]), body.slice(orderBy[0])];
  return `${isPlain ? rows : `SELECT * FROM (${rows}\n) AS united `}${order}${orderChoosesRows ? "" : `\n${NO_LIMIT.sql}`}`;
}

async function describe(run: Run, select: Sql): ReturnType<QuerySupport["describe"]> {
  const found = await run<ResultColumn>(describeQuery(select));
  const traits: TableTraits = { rows: 0 };
  if (found.length === 0) return { columns: [], version: "", traits };
  // One row of NULLs has the columns' collations, and the SELECT is not run for it.
  const aliases = found.map((_, i) => `c${i}`);
  const outputs = aliases.map(
    (alias) => sql`${asUtf8(raw(`collation(q.${alias})`))} AS ${raw(alias)}`,
  );
  const names = new Set(found.map(({ name }) => name.toLowerCase()));
  // MySQL does not rename the totals of a SELECT that ends WITH ROLLUP, unless it is a subquery.
  const renamable =
    names.size === found.length && /\bROLLUP\b/i.test(spell(select))
      ? sql`SELECT * FROM (${select}) AS own`
      : select;
  const [collations] = await run<Record<string, string>>(
    sql`SELECT ${join(outputs)} FROM (SELECT 1 AS one) AS one
      LEFT JOIN (SELECT * FROM (${renameByWith(renamable, aliases)}) AS given LIMIT 0) AS q ON one.one = 1`,
  );
  // MariaDB names the columns of VALUES after its first row.
  const isList = /^\s*VALUES\b/i.test(spell(select));
  const columns = found.map(({ name, type, length }, i) => {
    const collation = collations![aliases[i]!]!;
    // Names that differ only in case are the same name here.
    const first = found.find((other) => other.name.toLowerCase() === name.toLowerCase())!.name;
    const isName = !isList && first.length <= MAX_NAME && !/\s$|[\ud800-\udfff]/.test(first);
    return columnOf(isName ? first : "", type === "enum" ? "varchar" : type, true, {
      kind: type === "enum" ? "label" : undefined,
      length,
      isComputed: true,
      ...(collation !== "binary" && { collation, charset: collation.split("_")[0] }),
    });
  });
  return { columns, version: "", traits };
}
