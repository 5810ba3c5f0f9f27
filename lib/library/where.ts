import { OptionError } from "../config/options";
import { FILTER_OPS, type Filter } from "../tables/selection";

/** The server's own filters. Whatever is unclear is refused, since passing it over would show more rows. */
export function scopeOf(where: unknown): Filter[] {
  if (!isPlain(where))
    throw new OptionError("where", where, "must be an object. Give {} for every row.");
  return Object.entries(where).flatMap(([column, wanted]) => {
    if (!isPlain(wanted))
      return filterOf(
        column,
        `where.${column}`,
        wanted === null ? "is_null" : "eq",
        wanted === null || wanted,
      );
    if (Object.keys(wanted).length === 0)
      throw new OptionError(`where.${column}`, wanted, "has no test.");
    return Object.entries(wanted).map(([op, value]) =>
      filterOf(column, `where.${column}.${op}`, op, value),
    );
  });
}

function filterOf(column: string, option: string, name: string, value: unknown): Filter {
  const op = FILTER_OPS.find((known) => known === name);
  if (!op)
    throw new OptionError(option, value, `the operator must be one of ${FILTER_OPS.join(", ")}.`);
  if (op === "in" && !Array.isArray(value)) throw new OptionError(option, value, "must be a list.");
  if (op === "is_null" && typeof value !== "boolean")
    throw new OptionError(option, value, "must be true or false.");
  const inputs = (op === "in" ? (value as unknown[]) : [value]).map((one) => {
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
  return { column, op, inputs };
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value))
  );
}
