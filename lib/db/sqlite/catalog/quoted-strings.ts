/**
 * Explains a view that has a string in double quotes. Most builds of SQLite read "t" as a string if no column has that
 * name. The driver's build does not, so the error gives the view's owner the statement that mends it.
 */
import type { Run } from "@/lib/db/dialect/runner";
import { raw, sql } from "@/lib/db/sql/fragments";
import { quoteName } from "@/lib/schema/names";
import { Failure, isFailure } from "@/lib/shared/failure";
import { sameName, TOKEN, unquote } from "./virtual-tables";

interface View {
  name: string;
  sql: string;
}

/** The text in double quotes that an error is about, if it is about one. */
function mistakenString(error: unknown): string | undefined {
  if (!isFailure(error)) return undefined;
  return /no such column: "(.*)" - should this be a string literal/s.exec(error.message)?.[1];
}

/** The error, with the corrected view added if double quotes are its cause. */
export async function withCorrectedView(run: Run, name: string, error: unknown): Promise<unknown> {
  const text = mistakenString(error);
  if (text === undefined) return error;
  const views = await run<View>(sql`SELECT name, sql FROM sqlite_schema WHERE type = 'view'`);
  const advice = await correct(run, name, views);
  if (!advice) return error;
  return new Failure(
    "unreadable",
    `A view has the string "${text}" in double quotes, which this SQLite reads only as a column's name. Its owner can mend it with: ${advice}`,
    { advice },
  );
}

/** The statements that mend the first faulty view under this one, else this one. Null if there is none. */
async function correct(run: Run, name: string, views: View[]): Promise<string | null> {
  const view = views.find((one) => sameName(one.name, name));
  if (!view) return null;
  const others = views.filter((one) => one !== view);
  for (const token of new Set(view.sql.match(TOKEN))) {
    const inner = await correct(run, unquote(token), others);
    if (inner) return inner;
  }
  // SQLite names one string at a time.
  for (let definition = view.sql; ;) {
    const start = [...definition.matchAll(TOKEN)].find(([token]) => /^as$/i.test(token))!.index + 2;
    const select = definition.slice(start);
    const text = await run(raw(`SELECT 1 AS one FROM (${select}\n) LIMIT 0`)).then(
      () => undefined,
      mistakenString,
    );
    const corrected = text === undefined ? select : withSingleQuotes(select, text);
    if (corrected === select)
      return definition === view.sql ? null : replacement(run, view.name, definition);
    definition = definition.slice(0, start) + corrected;
  }
}

/** Dropping a view drops its triggers, so the statements make those again too. */
async function replacement(run: Run, name: string, definition: string): Promise<string> {
  const triggers = await run<{ sql: string }>(
    sql`SELECT sql FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = ${name} COLLATE NOCASE`,
  );
  const statements = [
    `DROP VIEW ${quoteName(name)}`,
    definition,
    ...triggers.map((one) => one.sql),
  ];
  return `${statements.join("; ")};`;
}

/**
 * Puts this text in single quotes wherever it is a string. Beside a dot, or after AS, FROM or JOIN, it is a name, and
 * stays.
 */
function withSingleQuotes(select: string, text: string): string {
  return select.replace(TOKEN, (token, at: number) => {
    if (token !== quoteName(text)) return token;
    const isName =
      /(\.|\b(as|from|join))\s*$/i.test(select.slice(0, at)) ||
      /^\s*\./.test(select.slice(at + token.length));
    return isName ? token : `'${text.replaceAll("'", "''")}'`;
  });
}
