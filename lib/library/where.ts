import { OptionError } from "@/lib/config/options";
import { FILTER_OPERANDS, FILTER_OPS, takesList } from "@/lib/shared/filter-operators";
import type { Filter } from "@/lib/tables/context/selection";

/** Turns the `where` option into filters. Anything unclear is refused, since ignoring it would expose more rows. */
export function scopeOf(where: unknown, option = "where"): Filter[] {
  if (!isPlain(where))
    throw new OptionError(option, where, "must be an object. Give {} for every row.");
  return Object.entries(where).flatMap(([column, wanted]) => {
    if (!isPlain(wanted))
      return filterOf(
        column,
        `${option}.${column}`,
        wanted === null ? "is_null" : "eq",
        wanted === null || wanted,
      );
    if (Object.keys(wanted).length === 0)
      throw new OptionError(`${option}.${column}`, wanted, "has no test.");
    return Object.entries(wanted).map(([op, value]) =>
      filterOf(column, `${option}.${column}.${op}`, op, value),
    );
  });
}

function filterOf(column: string, option: string, name: string, value: unknown): Filter {
  const op = FILTER_OPS.find((known) => known === name);
  if (!op)
    throw new OptionError(option, value, `the operator must be one of ${FILTER_OPS.join(", ")}.`);
  if (takesList(op) && !Array.isArray(value))
    throw new OptionError(option, value, "must be a list.");
  if (FILTER_OPERANDS[op] === "boolean" && typeof value !== "boolean")
    throw new OptionError(option, value, "must be true or false.");
  const inputs = (takesList(op) ? (value as unknown[]) : [value]).map((one) => {
    const spelled =
      one instanceof Date
        ? one.toJSON()
        : /^(string|number|bigint|boolean)$/.test(typeof one)
          ? String(one)
          : null;
    if (spelled === null || Number.isNaN(one))
      throw new OptionError(
        option,
        one,
        `must be text, a number, a boolean or a date, and is ${String(one)}.`,
      );
    return { parameter: option, value: spelled };
  });
  return { column: { name: column }, op, inputs };
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value))
  );
}
