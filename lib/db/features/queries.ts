/** Makes a table of any SELECT, so that it is paged as a view is. */
import { Sql } from "sql-template-tag";
import { computedColumn, type Column, type QueryText, type Table } from "@/lib/schema/table";
import { digestOf } from "@/lib/shared/digest";
import { isFailure, type Input } from "@/lib/shared/failure";
import type { RowQuery } from "../dialect/row-query";
import type { Run, StatementLimits } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { all, identifier, join, raw, sql, tableRef } from "../sql/fragments";
import { selectByName } from "../sql/select";
import { BOUND, mistake, readSelect, type SelectText } from "../sql/select-text";
import { stringifyValues } from "../values/bound";

/** A SELECT, as the pieces of text around its bound values. `Prisma.sql` makes the same shape. */
export interface QuerySource {
  strings: readonly string[];
  values: readonly unknown[];
  /** Set if a caller typed it. */
  typed?: Input;
}

export function identityOfQuery({ strings, values }: QuerySource): string {
  return digestOf(stringifyValues([strings, values]));
}

export class QueryReader {
  constructor(private readonly backend: Backend) {}

  /** The name of the database's SQL grammar. */
  get grammar(): string {
    return this.backend.queries.syntax.name;
  }

  /** Describes a SELECT without running it. A mistake in it is a failure with the database's `reason`. */
  async describe(source: QuerySource, name: string, limits: StatementLimits): Promise<Table> {
    const { queries, executor } = this.backend;
    const { strings, values, typed } = source;
    if (strings.some((piece) => piece.includes(BOUND)))
      throw mistake("SQL cannot hold a NUL character.", "", undefined);
    const text = readSelect(strings.join(BOUND).replace(/^\uFEFF/, " "), queries.syntax);
    const [from, to] = text.orderBy ?? [0, 0];
    const bind = (body: string): Sql => {
      // The line break ends any comment.
      const bound = new Sql(`${body}\n`.split(BOUND), [...values]);
      return queries.embed?.wrap(bound) ?? bound;
    };

    const options = { ...limits, isTyped: !!typed };
    const describe = (run: Run): ReturnType<typeof queries.describe> =>
      queries.describe(run, bind(text.body));
    // Only the driver itself says where a mistake is, and a snapshot's statements go straight to it.
    const found = await (
      typed ? executor.snapshot(options, describe) : describe(executor.with(options))
    ).catch((error: unknown) => {
      throw locate(error, text);
    });
    if (found.columns.length === 0) throw mistake("the query has no columns.", "", undefined);
    const names = distinctNames(found.columns.map((column) => column.name));
    const isRenamed = names.some((one, i) => one !== found.columns[i]!.name);
    const named = (body: string): Sql => {
      const select = bind(queries.embed?.rewrite(body) ?? body);
      return isRenamed ? queries.rename(select, names) : select;
    };
    const columns = found.columns.map((column, i) => ({ ...column, name: names[i]! }));

    const tieBreaks = text.hasTies
      ? []
      : columns.flatMap((column, i) =>
          column.sortable ? `, ${queries.tieBreak(column, i + 1)}` : [],
        );
    const total = text.body.slice(0, to) + tieBreaks.join("") + text.body.slice(to);
    const leavesTies = tieBreaks.length < columns.length;
    const ordered = text.orderBy && {
      select: named(total),
      leavesTies,
      first:
        leavesTies || text.orderChoosesRows
          ? undefined
          : (rows: number) => named(`${total} LIMIT ${rows}`),
    };
    const mayDropOrder = !text.orderChoosesRows && !text.body.slice(from, to).includes(BOUND);
    const select =
      ordered && !mayDropOrder
        ? ordered.select
        : named(text.body.slice(0, from) + text.body.slice(to));
    const hasOrder = text.tokens.some(({ word }) => word === "ORDER");
    const query: QueryText = {
      select,
      ordered,
      hasOrder,
      identity: identityOfQuery(source),
      typed,
    };
    return {
      ...found,
      name: { schema: null, name },
      // This goes into cursors, and so ties a typed query's to its text.
      schema: typed ? query.identity : "query",
      kind: "query",
      origins: [],
      columns,
      key: [],
      indexes: [],
      foreignKeys: [],
      fullText: [],
      query,
      mustRepeat: (text.hasLimit && (!ordered || ordered.leavesTies)) || undefined,
      // Columns that are named by position would be mislabelled if a `*` came to mean others, and nothing shows that.
      isFleeting: isRenamed && found.version === "",
    };
  }

  /**
   * Returns a view or query as a list with no key, whose one term is its own order. An ORDER BY that can be extended has
   * had every column added, so no rows tie. Any other SELECT is made to run the same way each time.
   */
  inOwnOrder(table: Table): Table {
    const { queries, compiler, introspector } = this.backend;
    const { ordered } = table.query ?? {};
    const columns = selectByName(compiler, [...table.columns, ...(table.hidden?.columns ?? [])]);
    const own =
      (ordered?.select as Sql | undefined) ?? sql`SELECT ${join(columns)} FROM ${tableRef(table)}`;
    const isTotal = ordered && !ordered.leavesTies;
    return {
      ...table,
      key: [],
      indexesUnknown: undefined,
      query: { identity: "", ...table.query, select: isTotal ? own : queries.fence(own, table) },
      ownOrder: {
        position: computedColumn("position", introspector.computedNumberTraits),
        unordered: table,
      },
      mustRepeat: isTotal ? undefined : true,
    };
  }

  /** Writes a whole list as one SELECT with no bound values, for a person to edit. */
  write({ table, fields, filters, order }: RowQuery): string {
    const { compiler, queries } = this.backend;
    const isWhole =
      !table.subquery &&
      fields.length === table.columns.length &&
      fields.every((field, i) => field === table.columns[i]);
    const output = (column: Column): Sql =>
      column.path
        ? sql`${compiler.column(column)} AS ${identifier(column.name)}`
        : compiler.column(column);
    const terms = order.filter(({ column }) => !column.physical || table.subquery);
    const clauses = [
      sql`SELECT ${isWhole ? raw("*") : join(fields.map(output))}`,
      sql`FROM ${tableRef(table.ownOrder && !table.ownOrder.unordered.query?.ordered ? table.ownOrder.unordered : table)}`,
      ...(filters.length > 0 ? [sql`WHERE ${all(filters.map(compiler.condition))}`] : []),
      ...(terms.length > 0 ? [sql`ORDER BY ${join(terms.map(compiler.orderBy))}`] : []),
    ];
    return queries.spell(join(clauses, "\n"));
  }

  isSuperuser(limits: StatementLimits): Promise<boolean> {
    return this.backend.queries.isSuperuser(this.backend.executor.with(limits));
  }
}

/** Gives a column with no name its position as one, and a name that repeats a number. */
function distinctNames(given: string[]): string[] {
  const taken = new Set(given.map((name) => name.toLowerCase()));
  return given.map((name, i) => {
    if (name !== "" && given.indexOf(name) === i) return name;
    let unique = name || `column${i + 1}`;
    for (let n = 2; taken.has(unique.toLowerCase()); n++)
      unique = `${name.slice(0, 50) || "column"}_${n}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** Makes a mistake speak of the text as it was written, and not of the statement that was put around it. */
function locate(error: unknown, { body, tokens }: SelectText): unknown {
  if (!isFailure(error, "unreadable", "bad-value")) return error;
  const { reason = error.message, position } = error.details;
  const isPastEnd =
    position === undefined
      ? /^near "\)"/.test(reason) && !tokens.some(({ text }) => text === ")")
      : position > [...body].length;
  if (isPastEnd && /syntax error/.test(reason))
    return mistake("syntax error at end of input", body, tokens.at(-1)!.at);
  if (position !== undefined)
    return mistake(
      reason,
      body,
      isPastEnd ? undefined : [...body].slice(0, position - 1).join("").length,
    );
  // With no position, the message may still quote a token that occurs only once.
  const quoted =
    /^near "(.*)":|^no such \w+: (?:.*\.)?"?([^"\s]+)|^(?:Unknown column|Table) '(?:[^']*\.)?([^']+)'/s
      .exec(reason)
      ?.slice(1)
      .find(Boolean);
  const [only, second] = tokens.filter(
    ({ text }) => text === quoted || text.slice(1, -1) === quoted,
  );
  return mistake(reason, body, second ? undefined : only?.at);
}
