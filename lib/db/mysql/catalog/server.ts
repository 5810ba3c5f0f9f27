/** What Rowseek learns of a server when it connects, and all the ways in which MariaDB and MySQL differ. */
import { raw, sql, type Sql } from "@/lib/db/sql/fragments";
import { extend } from "@/lib/shared/extend";
import { Failure } from "@/lib/shared/failure";

/** System variables, with their values as SQL. */
export type Variables = Record<string, string | number>;

export interface Flavor {
  name: "MariaDB" | "MySQL";
  oldest: string;
  /** Gives one SELECT a time limit and these variables. The session keeps none of them. */
  withSettings(select: string, timeoutMs: number, variables: Variables): string;
  /** The test in `information_schema.statistics` for an index that the planner may use. */
  isUsableIndex: Sql;
  /** Numbers a subquery's rows in its own order. */
  rowNumber: Sql;
  /** Writes JSON in a form whose `=` ignores spacing. */
  comparableJson(json: Sql): Sql;
  /** Whether a JSON path finds a key only if both escape the same characters. */
  matchesKeysBySpelling: boolean;
  /** Whether JSON is a type of its own. Otherwise it is LONGTEXT with a check. */
  hasJsonType: boolean;
  /** Whether it can seek backwards along an index that has a DESC column. */
  reversesDescending: boolean;
  /** The variables that NO_BACKSLASH_ESCAPES needs beside it. */
  withoutEscapes: Variables;
}

const assignments = (variables: Variables): string[] =>
  Object.entries(variables).map(([name, value]) => `${name} = ${value}`);

const MARIADB: Flavor = {
  name: "MariaDB",
  oldest: "10.6",
  withSettings: (select, timeoutMs, variables) =>
    `SET STATEMENT ${assignments(extend(variables, { max_statement_time: timeoutMs / 1000 }))} FOR ${select}`,
  isUsableIndex: raw("ignored = 'NO'"),
  // Only in a statement that has this function does MariaDB keep the order of a subquery that it stores on disk.
  rowNumber: raw("rownum()"),
  comparableJson: (json) => sql`CAST(json_compact(${json}) AS BINARY)`,
  matchesKeysBySpelling: true,
  hasJsonType: false,
  reversesDescending: true,
  withoutEscapes: {},
};

const MYSQL: Flavor = {
  name: "MySQL",
  oldest: "8.0.31",
  withSettings(select, timeoutMs, variables) {
    const hints = assignments(extend(variables, { max_execution_time: Math.ceil(timeoutMs) }));
    return select.replace(
      "SELECT",
      `SELECT /*+ ${hints.map((hint) => `SET_VAR(${hint})`).join(" ")} */`,
    );
  },
  isUsableIndex: raw("is_visible = 'YES'"),
  rowNumber: raw("row_number() OVER ()"),
  comparableJson: (json) => sql`CAST(${json} AS JSON)`,
  matchesKeysBySpelling: false,
  hasJsonType: true,
  reversesDescending: false,
  // To move a test into a subquery, MySQL writes it out with backslashes and parses that again.
  withoutEscapes: { optimizer_switch: "'derived_condition_pushdown=off'" },
};

export interface Server {
  flavor: Flavor;
  /** The database that is served. With none, every one that is not the server's own is. */
  database: string | null;
  /** The parts of the server's `sql_mode` that say what somebody else's SELECT means. */
  modes: string[];
  /** The shortest word that a FULLTEXT index holds, in InnoDB and in the other engines. */
  shortestWord: { innodb: number; other: number };
}

/** Any other mode could change what Rowseek's own SQL means, or refuse a date that a table holds. */
const KEPT_MODES =
  /^(ANSI_QUOTES|PIPES_AS_CONCAT|NO_BACKSLASH_ESCAPES|IGNORE_SPACE|REAL_AS_FLOAT|NO_UNSIGNED_SUBTRACTION)$/;

export const SERVER_QUERY = `SELECT version() AS version, database() AS name, @@sql_mode AS modes,
  @@innodb_ft_min_token_size AS innodb, @@ft_min_word_len AS other`;

export interface ServerRow {
  version: string;
  name: string | null;
  modes: string;
  innodb: unknown;
  other: unknown;
}

export function toServer({ version, name, modes, innodb, other }: ServerRow): Server {
  const flavor = /MariaDB/i.test(version) ? MARIADB : MYSQL;
  const [number = ""] = version.split("-");
  if (number.localeCompare(flavor.oldest, "en", { numeric: true }) < 0)
    throw new Failure(
      "refused",
      `The server runs ${flavor.name} ${number}; Rowseek needs ${flavor.oldest} or later.`,
    );
  return {
    flavor,
    database: name,
    modes: modes.split(",").filter((mode) => KEPT_MODES.test(mode)),
    shortestWord: { innodb: Number(innodb), other: Number(other) },
  };
}
