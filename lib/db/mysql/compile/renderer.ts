/** The server writes each row's JSON, because Prisma's decoding cuts microseconds and fails on a zero date. */
import type { Rendering, SelectedColumn } from "@/lib/db/dialect/renderer";
import { concat, integer, raw, sql, type Sql } from "@/lib/db/sql/fragments";
import type { Column } from "@/lib/schema/table";
import { shortestFloat } from "@/lib/shared/float";
import { kindOf, traitsOf } from "../catalog/traits";
import { bareText } from "./members";
import { asUtf8, isNull, storedValue } from "./values";

/** Encloses a value that `decodeJson` has to finish. JSON always escapes this control character. */
const MARK = "\x1f";

/** Values of the other kinds are short, or would lose their meaning if cut. */
const LONG = ["text", "label", "enum", "set", "bytes", "json", "member", "geometry"];

/** `coalesce` would not do: a function gives NULL if its result is too large, and that must not pass for a NULL value. */
const orNull = (ref: Sql, json: Sql): Sql => sql`IF(${isNull(ref)}, 'null', ${json})`;
const quoted = (text: Sql): Sql => asUtf8(sql`json_quote(${text})`);

export function render(
  fields: SelectedColumn[],
  order: SelectedColumn[],
  truncate?: number,
): Rendering {
  const cells = fields.map((field) => cell(field, truncate));
  const members = fields.flatMap(({ column, ref }, i) => [
    sql`${`${i > 0 ? "," : ""}${JSON.stringify(column.name)}:`}`,
    orNull(ref, cells[i]!.json),
  ]);
  const values = order.map(({ column, ref }) => orNull(ref, quoted(storedValue(column, ref))));
  return {
    json: [raw("'{'"), ...members, raw("'}'")],
    place: [raw("'['"), ...values.flatMap((value) => [raw("','"), value]).slice(1), raw("']'")],
    truncated: truncate === undefined ? undefined : concat(cells.map(({ isCut }) => isCut)),
  };
}

/** Writes one field's JSON, and whether it was cut. A cut value is the beginning of its text, even for JSON. */
function cell(
  { column, ref }: SelectedColumn,
  truncate: number | undefined,
): { json: Sql; isCut: Sql } {
  const kind = kindOf(column);
  if (truncate === undefined || !LONG.includes(kind))
    return { json: show(column, ref), isCut: raw("0") };
  const content = kind === "bytes" ? ref : showAsText(column, ref);
  const start = sql`left(${content}, ${integer(truncate)})`;
  const isCut = sql`((char_length(${content}) > ${integer(truncate)}) IS TRUE)`;
  return {
    json:
      kind === "bytes"
        ? show(column, start)
        : sql`IF(${isCut}, ${quoted(start)}, ${show(column, ref)})`,
    isCut,
  };
}

function show(column: Column, ref: Sql): Sql {
  const text = showAsText(column, ref);
  const marked = (letter: string, value: Sql): Sql =>
    sql`concat(${raw(`'${MARK}${letter}'`)}, ${value}, ${raw(`'${MARK}'`)})`;
  switch (kindOf(column)) {
    case "integer":
    case "bit":
    case "year":
    case "double":
      return traitsOf(column).isWide
        ? sql`IF(${ref} BETWEEN -9007199254740991 AND 9007199254740991, ${text}, ${quoted(text)})`
        : text;
    case "float":
      return marked("f", text);
    case "json":
    case "member":
      return marked("j", quoted(asUtf8(ref)));
    case "bytes":
      return sql`concat('{"base64":"', ${text}, '"}')`;
    default:
      return quoted(text);
  }
}

/** Writes the value as the API shows it, with no JSON around it. A FLOAT still has a DOUBLE's digits. */
export function showAsText(column: Column, ref: Sql): Sql {
  const kind = kindOf(column);
  switch (kind) {
    case "integer":
    case "decimal":
    case "float":
    case "double":
    case "bit":
    case "year":
      return storedValue(column, ref);
    case "datetime":
    case "timestamp": {
      const text = asUtf8(ref);
      const trimmed = sql`IF(microsecond(${ref}) > 0, ${text}, left(${text}, 19))`;
      return sql`concat(replace(${trimmed}, ' ', 'T'), ${kind === "timestamp" ? "Z" : ""})`;
    }
    case "bytes":
      return sql`replace(${asUtf8(sql`to_base64(${ref})`)}, ${"\n"}, '')`;
    case "member":
      return asUtf8(bareText(ref));
    case "geometry":
      return asUtf8(sql`st_astext(${ref})`);
    default:
      return asUtf8(ref);
  }
}

export function decodeJson(json: string): string {
  if (!json.includes(MARK)) return json;
  const finish = (piece: string): string =>
    piece[0] === "f" ? String(shortestFloat(Number(piece.slice(1)))) : documentIn(piece.slice(1));
  return json
    .split(MARK)
    .map((piece, i) => (i % 2 === 0 ? piece : finish(piece)))
    .join("");
}

/** Takes a document out of its string. MariaDB lets a JSON column hold text that is not quite JSON, which stays a string. */
function documentIn(string: string): string {
  const document = JSON.parse(string) as string;
  try {
    JSON.parse(document);
    return document.replace(/[\r\n]/g, " ");
  } catch {
    return string;
  }
}

export function sizeOf({ column, ref }: SelectedColumn): Sql | null {
  return LONG.includes(kindOf(column)) ? sql`coalesce(octet_length(${ref}), 0)` : null;
}
