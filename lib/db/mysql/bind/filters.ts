/** Turns a caller's filter into conditions. */
import type { ValueFilter } from "@/lib/db/dialect/binder";
import type { Run } from "@/lib/db/dialect/runner";
import { invalidValue } from "@/lib/db/execution/errors";
import { bindMemberFilter } from "@/lib/db/features/member-filters";
import { any, columnRef, sql, type Sql } from "@/lib/db/sql/fragments";
import { asJson, parseJson } from "@/lib/db/values/json-members";
import type { Condition, Value } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import type { Flavor } from "../catalog/server";
import { kindOf } from "../catalog/traits";
import { bareText, isNumber, isString } from "../compile/members";
import { showAsText } from "../compile/renderer";
import { bindValue } from "./values";

export async function bindFilter(
  run: Run,
  table: Table,
  filter: ValueFilter,
  flavor: Flavor,
): Promise<Condition[]> {
  const { column, op, inputs } = filter;
  const ref = columnRef(column);
  const isJson = flavor.hasJsonType && (column.member || kindOf(column) === "json");
  const huge = isJson && inputs.find(({ value }) => hasHugeNumber(value));
  if (huge) throw invalid(huge, "this number is too large for the database's JSON.");
  if (column.member)
    return bindMemberFilter(filter, {
      isString: isString(ref),
      isNumber: isNumber(ref),
      beginsWithDigit: sql`ascii(${bareText(ref)}) BETWEEN 48 AND 57`,
    });
  if (op !== "in") {
    const round = op === "lt" || op === "gte" ? "up" : "down";
    return [{ column, op, value: await bindValue(run, table, column, inputs[0]!, round) }];
  }
  if (["json", "geometry"].includes(kindOf(column)))
    return [
      { column, op: "native", test: any(inputs.map((input) => isShownAs(column, input, flavor))) },
    ];
  const values: Value[] = [];
  for (const input of inputs) {
    const value = await bindValue(run, table, column, input);
    // A time between two microseconds equals none.
    if (
      !/\.\d{7}/.test(input.value) ||
      value === (await bindValue(run, table, column, input, "up"))
    )
      values.push(value);
    // An ENUM's invalid value is shown as an empty label is.
    if (kindOf(column) === "enum" && input.value === "" && value !== "0") values.push("0");
  }
  if (values.length === 0) return [{ column, op: "not", all: [] }];
  return [values.length === 1 ? { column, op: "eq", value: values[0]! } : { column, op, values }];
}

function isShownAs(column: Column, input: Input, { comparableJson }: Flavor): Sql {
  const ref = columnRef(column);
  if (kindOf(column) === "geometry") return sql`${showAsText(column, ref)} = ${input.value}`;
  const json = asJson(input.value);
  if (parseJson(json) === undefined) throw invalidValue(input, column);
  return sql`${comparableJson(ref)} = ${comparableJson(sql`${json}`)}`;
}

/** A JSON type keeps numbers as doubles, and refuses one that is too large for that. */
function hasHugeNumber(text: string): boolean {
  let found = false;
  if (parseJson(text) !== undefined)
    JSON.parse(
      text,
      (_, value: unknown) => void (found ||= value === Infinity || value === -Infinity),
    );
  return found;
}
