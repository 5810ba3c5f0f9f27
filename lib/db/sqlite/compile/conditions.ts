/** Writes conditions and ORDER BY terms in SQLite's SQL. */
import {
  all,
  anyOfAll,
  COMPARISONS,
  join,
  likePattern,
  raw,
  sql,
  type Sql,
} from "@/lib/db/sql/fragments";
import { accentPattern } from "@/lib/db/values/accents";
import type { Condition, TextPattern } from "@/lib/paging/condition";
import type { Column, Term } from "@/lib/schema/table";
import { columnRef, traitsOf } from "../catalog/traits";
import { wholeRow } from "./renderer";
import { valueSql } from "./stored-values";

export function condition(test: Condition): Sql {
  if (test.op === "native" || test.op === "search") return sql`(${test.test as Sql})`;
  if (test.op === "not") return sql`NOT coalesce(${all(test.all.map(condition))}, 0)`;
  if (test.op === "any") return anyOfAll(test.options, condition);
  const ref = columnRef(test.column);
  switch (test.op) {
    case "null":
      return sql`${ref} IS NULL`;
    case "not-null":
      return sql`${ref} IS NOT NULL`;
    case "in":
      return sql`${ref} IN (${join(test.values.map(valueSql))})`;
    case "like":
      return like(ref, test.pattern);
    case "glob":
      return sql`${ref} GLOB ${test.text.replace(/[?[]/g, "[$&]")}`;
    default:
      return sql`${ref} ${raw(COMPARISONS[test.op])} ${valueSql(test.value)}`;
  }
}

/** A search looks only at text, so a number or a blob in a column with no type never matches. */
export function textMatch(column: Column, ref: Sql, pattern: TextPattern): Sql {
  const test = (pattern.anyAccent && likeAnyAccent(ref, pattern)) || like(ref, pattern);
  return traitsOf(column).affinity === "text" ? test : sql`(typeof(${ref}) = 'text' AND ${test})`;
}

/** The accents that are most often stored apart from their letters, as macOS does in file names. */
const LOOSE_ACCENTS = [0x300, 0x301, 0x302, 0x303, 0x306, 0x307, 0x308, 0x30a, 0x30c, 0x327, 0x328];

function likeAnyAccent(ref: Sql, pattern: TextPattern): Sql | null {
  const accents = accentPattern(pattern.text);
  if (!accents) return null;
  const letters = accents.characters.map((forms) =>
    forms.length > 1 || "*?[".includes(forms[0]!) ? `[${forms.join("")}]` : forms[0],
  );
  const glob = `${pattern.anyBefore ? "*" : ""}${letters.join("")}${pattern.anyAfter ? "*" : ""}`;
  const stripped = LOOSE_ACCENTS.reduce(
    (text, code) => sql`replace(${text}, ${raw(`char(${code})`)}, '')`,
    ref,
  );
  // GLOB is the slower, and only text beyond ASCII needs it.
  return sql`CASE WHEN octet_length(${ref}) = length(${ref}) THEN ${like(ref, { ...pattern, text: accents.plain })}
    WHEN ${ref} GLOB ${"*[\u0300-\u036f]*"} THEN ${stripped} GLOB ${glob} ELSE ${ref} GLOB ${glob} END`;
}

/** As SQLite's own foreign keys do, this gives the value the key's affinity and collation. The plus drops its own. */
export function pointsAt(foreignKey: Column, key: Column): Sql {
  return sql`${columnRef(key)} = +${columnRef(foreignKey)}`;
}

export function pointsAmong(foreignKey: Column, key: Column, rows: Sql): Sql | null {
  const [own, theirs] = [traitsOf(foreignKey), traitsOf(key)];
  if (own.affinity !== theirs.affinity || own.collation !== theirs.collation) return null;
  return sql`${columnRef(foreignKey)} IN (SELECT ${columnRef(key)} FROM ${rows})`;
}

/**
 * Writes a match in any case. LIKE folds only ASCII, so other alphabets use GLOB with each letter in all its cases:
 * `[éÉ]`.
 */
function like(ref: Sql, pattern: TextPattern): Sql {
  const { text, anyBefore, anyAfter } = pattern;
  if (/^[ -~]*$/.test(text)) return sql`${ref} LIKE ${likePattern(pattern)} ESCAPE '!'`;
  const letters = [...text].map((letter) => {
    const upper = letter.toUpperCase();
    const cases = new Set([
      letter,
      upper,
      letter.toLowerCase(),
      upper.toLowerCase(),
      OTHER_CASE[upper] ?? letter,
    ]);
    const single = [...cases].filter((spelling) => [...spelling].length === 1);
    return single.length > 1 || "*?[".includes(letter) ? `[${single.join("")}]` : letter;
  });
  return sql`${ref} GLOB ${`${anyBefore ? "*" : ""}${letters.join("")}${anyAfter ? "*" : ""}`}`;
}

/** Letters that neither toUpperCase nor toLowerCase produces, by the upper case that they share. */
const OTHER_CASE: Record<string, string> = { Σ: "ς", SS: "ẞ" };

export function orderBy({ column, descending, nullsFirst }: Term): Sql {
  const nulls = nullsFirst !== descending ? "" : nullsFirst ? " NULLS FIRST" : " NULLS LAST";
  return sql`${columnRef(column)}${raw((descending ? " DESC" : "") + nulls)}`;
}

export function tieBreaks(columns: Column[], room: number): Sql[] {
  const terms = columns.flatMap(tieBreaksOf);
  return terms.length <= room ? terms : [wholeRow(columns)];
}

function tieBreaksOf(column: Column): Sql[] {
  const { collation, mayCollate, affinity } = traitsOf(column);
  return [
    ...(collation === "BINARY" && !mayCollate ? [] : [sql`${columnRef(column)} COLLATE BINARY`]),
    ...(affinity === "none" ? [sql`typeof(${columnRef(column)})`] : []),
  ];
}
