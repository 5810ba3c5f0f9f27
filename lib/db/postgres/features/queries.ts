/** SELECTs that somebody else wrote. Their columns are found by SQL alone, since Prisma does not pass on a result's. */
import type { QuerySupport } from "@/lib/db/dialect/queries";
import type { Run } from "@/lib/db/dialect/runner";
import { identifier, join, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { withLiterals } from "@/lib/db/sql/literals";
import { isFailure } from "@/lib/shared/failure";
import { columnOf, typeTraits, type TypeRow } from "../catalog/column-types";
import { FOLD_COLLATION, typesOf } from "../catalog/queries";
import { builtinTraits, type TableTraits } from "../catalog/traits";

const TAG = String.raw`\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$`;
const ESCAPED = String.raw`'(?:[^'\\]|''|\\[^])*'`;
/** A string goes on in the next quotes if only a line break and comments lie between. */
const BETWEEN = String.raw`(?:[ \t\f\v]|--[^\n\r]*(?=[\n\r]))*[\n\r](?:[ \t-\r]|--[^\n\r]*[\n\r])*`;

export const queries: QuerySupport = {
  syntax: {
    name: "PostgreSQL",
    quoted: new RegExp(
      String.raw`[eE]${ESCAPED}(?:${BETWEEN}${ESCAPED})*(?!')|'(?:[^']|'')*'(?!')|"(?:[^"]|"")*"(?!")|(${TAG})[^]*?\1`,
      "y",
    ),
    openQuote: new RegExp(`[eE]?'|"|${TAG}`, "y"),
    lineComment: /--[^\n\r]*/y,
    nestsComments: true,
    parameter: /\$\d/y,
    afterOrderBy: ["LIMIT", "OFFSET", "FETCH", "FOR"],
  },
  describe,
  rename: (select, names) =>
    sql`SELECT * FROM (${select}) AS renamed(${join(names.map(identifier))})`,
  tieBreak: (_column, position) => String(position),
  fence: (select) =>
    sql`WITH "rowseek.own" AS MATERIALIZED (${select}) SELECT * FROM "rowseek.own"`,
  spell: (statement) =>
    withLiterals(statement, (value) => `'${String(value).replaceAll("'", "''")}'`),
  async isSuperuser(run) {
    // A role that can become a superuser is as good as one.
    const [row] = await run<{ may: boolean }>(
      sql`SELECT EXISTS (SELECT FROM pg_roles WHERE rolsuper AND pg_has_role(session_user, oid, 'MEMBER')) AS may`,
    );
    return row!.may;
  },
};

/** What goes before a SELECT to give one row of NULLs in its columns, as `q`. The SELECT is planned but not run. */
const ONE_ROW = "(SELECT 1) AS one LEFT JOIN (SELECT * FROM (";

async function describe(run: Run, select: Sql): ReturnType<QuerySupport["describe"]> {
  const opening = `SELECT ARRAY(SELECT json_object_keys((SELECT to_json("rowseek.row".*) FROM (SELECT q.*) AS "rowseek.row"))) AS names FROM ${ONE_ROW}`;
  const head = `SELECT to_json(names)::text AS names FROM (${opening}`;
  // The bound value makes the driver send this in a way that admits only one statement.
  const [first] = await run<{ names: string }>(
    sql`${raw(head)}${select}) AS given LIMIT 0) AS q ON CAST(${"true"} AS text) = 'true') AS found`,
  ).catch((error: unknown) => {
    if (isFailure(error) && error.details.position) error.details.position -= head.length;
    throw error;
  });
  const names = JSON.parse(first!.names) as string[];
  const traits: TableTraits = {
    children: null,
    blocks: 0,
    wholeReadable: true,
    leaveToPlanner: true,
  };
  if (names.length === 0) return { columns: [], version: "", traits };

  const aliases = names.map((_, i) => `c${i}`);
  const [second] = await run<{ description: string }>(sql`
    SELECT json_build_object('oids', oids, 'names', ARRAY(SELECT format_type(oid, NULL) FROM unnest(oids) AS oid),
      'types', (SELECT json_agg(item) FROM (${typesOf("SELECT unnest(c.oids)")}) item),
      'fold', (${FOLD_COLLATION}), 'encoding', getdatabaseencoding())::text AS description
    FROM (SELECT ARRAY[${raw(aliases.map((alias) => `pg_typeof(q.${alias})::oid`).join())}] AS oids
      FROM ${raw(ONE_ROW)}${select}) AS given LIMIT 0) AS q(${raw(aliases.join())}) ON CAST(${"true"} AS text) = 'true') AS c`);
  const found = JSON.parse(second!.description) as {
    oids: string[];
    names: string[];
    types: TypeRow[];
    fold: string | null;
    encoding: string;
  };
  const types = new Map(found.types.map((type) => [type.oid, type]));
  const columns = found.oids.map((oid, i) => {
    const type = typeTraits(types, oid);
    // No value can be cast to an anonymous record, or to a type that the role may not name.
    const family = types.get(oid)!.kind === "p" || !type.nameable ? null : type.family;
    const own = {
      ...builtinTraits("text"),
      ...type,
      family,
      precision: 6,
      foldCollation: found.fold ?? "default",
      encoding: found.encoding,
    };
    return columnOf(names[i] === "?column?" ? "" : names[i]!, found.names[i]!, own);
  });
  return { columns, version: "", traits };
}
