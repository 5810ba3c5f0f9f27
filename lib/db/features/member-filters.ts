/** Filters on a member of JSON, which may be a number in one row and a string in the next. */
import type { Condition } from "@/lib/paging/condition";
import type { ValueFilter } from "../dialect/binder";
import type { Sql } from "../sql/fragments";
import { isJsonNumber, parseJson } from "../values/json-members";

/** Binds a filter for a dialect whose members' values are JSON text. `tests` are its SQL for what the member holds. */
export function bindMemberFilter(
  { column, op, inputs }: ValueFilter,
  tests: Record<"isString" | "isNumber" | "beginsWithDigit", Sql>,
): Condition[] {
  if (op === "in") {
    const values = inputs.flatMap(({ value }) => {
      const isJson =
        isJsonNumber(value) ||
        (/^(true$|false$|[[{])/.test(value) && parseJson(value) !== undefined);
      return [JSON.stringify(value), ...(isJson ? [value] : [])];
    });
    return [{ column, op, values }];
  }
  const text = inputs[0]!.value;
  const holds = (test: Sql): Condition => ({ column, op: "native", test });
  const strings: Condition[] = [holds(tests.isString), { column, op, value: JSON.stringify(text) }];
  if (!isJsonNumber(text)) return strings;
  const numbers: Condition[] = [holds(tests.isNumber), { column, op, value: text }];
  // A number is also a bound for dates and codes held as strings, but not for a word such as "unknown".
  const digits = holds(tests.beginsWithDigit);
  return [{ column, op: "any", options: [numbers, [...strings, digits]] }];
}
