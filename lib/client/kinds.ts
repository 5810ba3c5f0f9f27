/** What a column holds, as far as showing and filtering it go. */

import type { ColumnInfo } from "./shapes";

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
  [/^(bytea|blob)/i, "bytes"],
  [/char|text|clob|string|^name$|^$/i, "text"],
];

/** SQLite's declared types are only hints, so there the values can overrule them. */
export function kindOf(
  { name, type }: Pick<ColumnInfo, "name" | "type">,
  values: unknown[],
): ColumnKind {
  const declared = KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? "other";
  const allAre = (test: (value: unknown) => boolean): boolean =>
    values.length > 0 && values.every(test);
  if (declared === "text" && allAre((value) => /^\d{4}-\d\d-\d\d$/.test(String(value))))
    return "date";
  if (
    declared === "text" &&
    allAre((value) => /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.+Z-]*$/.test(String(value)))
  )
    return "time";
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
