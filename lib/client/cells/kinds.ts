/** What a column holds, as far as showing and filtering it go. */
import type { ColumnInfo } from "../api/types";

export type ColumnKind =
  "number" | "text" | "time" | "date" | "boolean" | "json" | "bytes" | "other";

const KINDS: [RegExp, ColumnKind][] = [
  [/\[\]$|^jsonb?$/i, "json"],
  [/^bool/i, "boolean"],
  [/^date$/i, "date"],
  [/^(timestamp|datetime)/i, "time"],
  [
    /^((unsigned )?(tiny|small|medium|big) ?)?(int(eger|\d)?|numeric|decimal|real|double|float)\b/i,
    "number",
  ],
  [/^(bytea|(tiny|medium|long)?blob|(var)?binary)/i, "bytes"],
  [/^(enum|set)\(|char|text|clob|string|^name$|^$/i, "text"],
];

/**
 * Decides a column's kind from its declared type. Where that is only a hint, as in SQLite, the values can overrule it.
 */
export function kindOf(
  { name, type, time }: Pick<ColumnInfo, "name" | "type" | "time">,
  values: unknown[],
): ColumnKind {
  if (time) return "time";
  const declared = KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? "other";
  const allAre = (test: (value: unknown) => boolean): boolean =>
    values.length > 0 && values.every(test);
  if (declared === "text" && allAre((value) => /^\d{4}-\d\d-\d\d$/.test(String(value))))
    return "date";
  if (
    declared === "text" &&
    allAre((value) =>
      /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.,+Z-]*( [+-]\d\d.*| UTC)?$/.test(String(value)),
    )
  )
    return "time";
  // A column that was declared BOOLEAN may have this type, which can hold other numbers too.
  if (type === "tinyint(1)" && values.every((value) => value === 0 || value === 1))
    return "boolean";
  if (type === "" && allAre((value) => typeof value === "boolean")) return "boolean";
  if (type === "" && allAre((value) => typeof value === "number"))
    return mayBeUnixTime(name, values) ? "time" : "number";
  return type === "INTEGER" && mayBeUnixTime(name, values) ? "time" : declared;
}

function mayBeUnixTime(name: string, values: unknown[]): boolean {
  const named = /(_at|At|_on|^ts)$|time|date/.test(name);
  return (
    named &&
    values.length > 0 &&
    values.every((value) => typeof value === "number" && value >= 1e8 && value < 1e14)
  );
}
