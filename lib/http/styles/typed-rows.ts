/** Gives rows the JSON types that another API promises, however the database stores them. */
import { LongNumber, parseExact, stringifyExact } from "@/lib/shared/json";
import type { Fields } from "@/lib/tables/list/fields";
import { readTime } from "@/lib/tables/list/periods";
import type { Page } from "@/lib/tables/page/types";

export type Shape = Record<string, keyof typeof CONVERTERS>;

/** Unix times this large are in milliseconds: as seconds they would lie beyond the year 5000. */
const MILLISECONDS = 1e11;

const CONVERTERS = {
  text: (value: unknown): unknown => (typeof value === "number" ? String(value) : value),
  number: (value: unknown): unknown =>
    typeof value === "string" && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value)
      ? new LongNumber(value)
      : value,
  boolean: (value: unknown): unknown => /^(t|true|y|yes|-?1)$/i.test(String(value)),
  time(value: unknown): unknown {
    if (typeof value === "number")
      return new Date(Math.abs(value) < MILLISECONDS ? value * 1000 : value).toJSON();
    const isDated = /^\d{4}-\d\d-\d\d/.test(String(value));
    return (isDated && readTime(String(value), "UTC")?.toString()) || value;
  },
};

/** Those of the shape's columns that the table has. */
export function fieldsOf(shape: Shape): Fields {
  return {
    names: Object.keys(shape).map((name) => ({ name })),
    input: { parameter: "fields", value: "" },
    ifPresent: true,
  };
}

export function typedRows({ rows, fields }: Page, shape: Shape): string[] {
  return rows.map((json) => {
    const values = parseExact(json) as Record<string, unknown>;
    for (const name of fields)
      values[name] = values[name] === null ? null : CONVERTERS[shape[name]!](values[name]);
    return stringifyExact(values);
  });
}
