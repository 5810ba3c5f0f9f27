/** The COPY statement of an export, in which the server writes the lines. */
import { FORMULA } from "../csv";
import type { Copy } from "../runner";
import { list, raw, sql, type Sql } from "../sql";
import type { Selected } from "../types";
import { render, showAsText } from "./render";
import { traitsOf } from "./traits";

/** Values of these types are numbers, or begin with a letter or a digit. */
const NO_FORMULA = /^(int[248]|float[48]|numeric|bool|uuid|date|time(stamp)?(tz)?)$/;

/** COPY takes its snapshot before its locks, and would find no rows in a table rewritten meanwhile. So a SELECT takes them first. */
export function copyStatement(from: Sql, fields: Selected[], copy: Copy): Sql {
  return sql`SELECT FROM ${from} LIMIT 0; ${copyOf(from, fields, copy)}`;
}

function copyOf(from: Sql, fields: Selected[], { format, guard }: Copy): Sql {
  if (format === "ndjson") {
    const { json, join } = render(fields, []);
    // A `json` value keeps the line breaks that it was stored with. No JSON holds these two control bytes.
    return sql`COPY (SELECT replace(replace(${json}, chr(10), ' '), chr(13), ' ') FROM ${from} ${join!})
      TO STDOUT (FORMAT csv, QUOTE E'\\x01', DELIMITER E'\\x02')`;
  }
  const cells = fields.map(({ column, ref }) => {
    const traits = traitsOf(column);
    const text = showAsText(ref, traits);
    return guard && !NO_FORMULA.test(traits.builtin ?? "") ? guarded(text) : text;
  });
  return sql`COPY (SELECT ${list(cells)} FROM ${from}) TO STDOUT (FORMAT csv)`;
}

/** The first byte rules out most text, and costs far less than the pattern. */
function guarded(text: Sql): Sql {
  const first = sql`CAST(${text} AS "char")`;
  return sql`CASE WHEN (${first} < '0' OR ${first} BETWEEN '=' AND '@' OR ${first} > 'z')
    AND ${text} COLLATE "C" ~ ${raw(`E'${FORMULA.replace(/['\\]/g, "$&$&")}'`)} THEN '''' || ${text} ELSE ${text} END`;
}
