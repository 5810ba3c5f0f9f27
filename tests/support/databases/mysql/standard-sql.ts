/** Rewrites the standard SQL of the shared tests into what MySQL and MariaDB take. It knows only the forms that they use. */
import { isMariaDb } from "../../mysql-server";

/** Rewrites each `x DESC NULLS FIRST` as two terms. */
function withoutNullsClauses(sql) {
  const found = /(?:\s+(ASC|DESC))?\s+NULLS (FIRST|LAST)/i.exec(sql);
  if (!found) return sql;
  let start = found.index;
  for (
    let depth = 0;
    depth > 0 || !/(,|ORDER BY)$/.test(sql.slice(Math.max(start - 8, 0), start));
    start--
  )
    depth += { ")": 1, "(": -1 }[sql[start - 1]] ?? 0;
  const term = sql.slice(start, found.index);
  const terms = `${term} <=> NULL ${/first/i.test(found[2]) ? "DESC" : ""}, ${term} ${found[1] ?? ""}`;
  return withoutNullsClauses(
    sql.slice(0, start) + terms + sql.slice(found.index + found[0].length),
  );
}

export function splitStatements(script) {
  const statements = script.match(/(?:'[^']*'|"[^"]*"|[^;'"]+)+/g) ?? [];
  return statements.map((statement) => statement.trim()).filter(Boolean);
}

/** Applies a change to all but the strings. */
function outsideStrings(sql, change) {
  const strings = [];
  const masked = sql.replace(/"[^"]*"|'[^']*'/g, (text) =>
    text[0] === '"' ? text : `'${strings.push(text) - 1}'`,
  );
  return change(masked).replace(/"[^"]*"|'(\d+)'/g, (text, at) =>
    at === undefined ? text : strings[at],
  );
}

function inUtc(text) {
  const [, whole, fraction = "", zone] = /^(.*?)(\.\d+)?(Z|[+-]\d\d:\d\d)$/.exec(text);
  return (
    new Date(whole.replace(" ", "T") + zone).toISOString().slice(0, 19).replace("T", " ") + fraction
  );
}

export function adapt(statement) {
  const sql = statement.replace(
    /'(\d{4}-\d\d-\d\d[T ][\d:.]+(?:Z|[+-]\d\d:\d\d))'/g,
    (_, text) => `'${inUtc(text)}'`,
  );
  return outsideStrings(sql, (text) =>
    (/^(CREATE|ALTER) TABLE/.test(text) ? adaptColumns(text) : text)
      .replace(
        /\b(FROM|INTO|TABLE|ON) (empty|long|lines|keys|groups|rows|rank|order)\b/g,
        '$1 "$2"',
      )
      .replace(/ AS text\)/g, " AS char)")
      .replace(/ AS (integer|bigint)\)/g, " AS signed)")
      .replace(/ AS double precision\)/g, " AS double)")
      .replace(/ \/ (\d+)(?![\d.])/g, (all, by, at, whole) =>
        /(double\)|\.\d+)$/.test(whole.slice(0, at)) ? all : ` DIV ${by}`,
      )
      .replace(
        /(\w+) IS DISTINCT FROM (CAST\('\d+' AS TIME\(6\)\)|X?'\d+'|\S+)/g,
        "NOT ($1 <=> $2)",
      )
      .replace(/DEFAULT VALUES/, "() VALUES ()")
      .replace(/^COMMIT$/, "COMMIT; UNLOCK TABLES")
      .replace(/.*/s, withoutNullsClauses)
      .replace(
        /SET \(([^)]*)\) = \((.*)\) WHERE/,
        (_, names, values) =>
          `SET ${names.split(",").map((name, i) => `${name} = ${values.split(",")[i]}`)} WHERE`,
      ),
  );
}

/** A key cannot be TEXT, a bare NUMERIC has no fraction, nor has a TIMESTAMP, and a foreign key has the type of its key. */
function adaptColumns(sql) {
  // Only MariaDB can keep so long a value unique.
  if (/^CREATE TABLE long_key/.test(sql))
    return sql.replace("PRIMARY KEY", isMariaDb ? "UNIQUE" : "");
  const keyed = [...sql.matchAll(/(?:PRIMARY KEY|UNIQUE|FOREIGN KEY) ?\(([^)]*)\)/g)].flatMap(
    ([, names]) => names.split(/, ?/),
  );
  return sql
    .replace(/("[^"]*"|\b(?!TABLE)\w+) text\b([^,]*)/g, (_, name, rest) =>
      keyed.includes(name) || /PRIMARY|UNIQUE|REFERENCES|DEFAULT/.test(rest)
        ? `${name} ${/^CREATE TABLE long/.test(sql) ? "varchar(3072) COLLATE latin1_bin" : "varchar(250)"}${rest}`
        : `${name} longtext${rest}`,
    )
    .replace(/ numeric\b(?!\()/g, " double")
    .replace(/ bigint REFERENCES/, " integer REFERENCES")
    .replace(/ timestamp\b(?!\()/g, " datetime(6)")
    .replace(/(?<=\w) uuid\b/g, isMariaDb ? " uuid" : " char(36)")
    .replace(/, real /, ', "real" ')
    .replace(/ real\b/g, " double");
}

/** Runs one statement, after any that make room for it. */
export async function runStandard(connection, statement) {
  const sql = adapt(statement);
  if (sql === "ANALYZE" || /^ANALYZE \w+$/.test(sql)) {
    const all = (await connection.query("SHOW TABLES")).map(
      (row) => `"${Object.values(row)[0].replaceAll('"', '""')}"`,
    );
    return connection.query(`ANALYZE TABLE ${sql.slice(8) || all}`);
  }
  const [, table, terms] = /^CREATE (?:UNIQUE )?INDEX \S+ ON (\S+) \((.*)\)/s.exec(sql) ?? [];
  // There are no partial indexes.
  if (table && / WHERE /.test(sql)) return;
  if (table) {
    // An index holds only a prefix of TEXT, and in MariaDB no expression.
    const columns = await connection.query(`SHOW FULL COLUMNS FROM ${table}`);
    const named = (column) => new RegExp(`\\b${column.Field}\\b`).test(terms);
    for (const column of columns.filter(named).filter(({ Type }) => Type === "longtext"))
      await connection.query(
        `ALTER TABLE ${table} MODIFY "${column.Field}" varchar(250) COLLATE ${column.Collation} ${column.Null === "NO" ? "NOT NULL" : ""}`,
      );
    return connection.query(sql.replace(/lower\((\w+)\)/, "$1"));
  }
  const [, changed] = /^(?:CREATE|ALTER) TABLE ("[^"]*"|\w+)/.exec(sql) ?? [];
  if (!changed) return connection.query(sql);
  // A column's own REFERENCES is ignored, and a foreign key has to name the columns that it points at.
  const keys = [];
  const inline =
    /(?<=[(,]\s*|COLUMN )(?!FOREIGN|CONSTRAINT)("[^"]*"|\w+)( (?:[^,()]|\(\d+\))*?) REFERENCES ("[^"]*"|\w+)(?: ?\(([^)]*)\))?/g;
  const apart = /,\s*FOREIGN KEY \(([^)]*)\) REFERENCES (\w+)(?: ?\(([^)]*)\))?/g;
  await connection.query(
    sql
      .replace(apart, (_, ...key) => (keys.push(key), ""))
      .replace(inline, (_, name, type, ...target) => (keys.push([name, ...target]), name + type)),
  );
  for (const [name, target, columns] of keys) {
    const primary = () => connection.query(`SHOW INDEX FROM ${target} WHERE Key_name = 'PRIMARY'`);
    await connection.query(
      `ALTER TABLE ${changed} ADD FOREIGN KEY (${name}) REFERENCES ${target} (${columns ?? (await primary()).map((part) => `"${part.Column_name}"`)})`,
    );
  }
}
