/** Filters on a member of JSON, which may be a number in one row and a string in the next. */
import type { ValueFilter } from "@/lib/db/dialect/binder";
import { isJsonNumber } from "@/lib/db/values/json-members";
import type { Condition, Value } from "@/lib/paging/condition";
import { numberValue } from "../compile/stored-values";

/** Returns the values that this text could stand for, the likeliest first. SQLite reads JSON's true as 1. */
export function memberValues(text: string): Value[] {
  if (text === "true" || text === "false") return [text === "true" ? "i1" : "i0", `t${text}`];
  return isJsonNumber(text) ? [numberValue(text)!, `t${text}`] : [`t${text}`];
}

export function bindMemberFilter({ column, op, inputs }: ValueFilter): Condition[] {
  if (op === "in")
    return [{ column, op, values: inputs.flatMap(({ value }) => memberValues(value)) }];
  const text = inputs[0]!.value;
  const from = (value: Value): Condition => ({ column, op: "gte", value });
  const below = (value: Value): Condition => ({ column, op: "lt", value });
  // All text sorts after all numbers, and the empty text first.
  if (!isJsonNumber(text)) return [from("t"), { column, op, value: `t${text}` }];
  const numbers: Condition[] = [below("t"), { column, op, value: numberValue(text)! }];
  // A number is also a bound for dates and codes held as strings, but not for a word such as "unknown".
  const digits: Condition[] = [from("t0"), below("t:"), { column, op, value: `t${text}` }];
  return [{ column, op: "any", options: [numbers, digits] }];
}
