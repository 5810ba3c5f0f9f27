/** What each filter operator means. Every one becomes `Condition`s, which any database's compiler can write. */
import type { Comparison, Condition, TextPattern, Value } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import { invalid, type Input } from "@/lib/shared/failure";
import { checkSortable } from "../catalog/columns";
import { columnLimits, seekLimits, type Context } from "../context/context";
import type { Filter } from "../context/selection";
import type { UserValue } from "./explain-failure";
import { boundsOf, readPeriod, storedAs } from "./periods";

/** A filter whose column has been found. */
interface Operands {
  context: Context;
  table: Table;
  column: Column;
  /** What the caller typed. There is exactly one, unless the operator takes a list. */
  inputs: Input[];
  zone?: string;
}

export interface Bound {
  /** A row passes if it meets them all. */
  conditions: Condition[];
  /** The values that the database may yet refuse, so that the error can name the right parameter. */
  userValues: UserValue[];
}

type Operator = (operands: Operands) => Promise<Bound>;

export const OPERATORS: Record<Filter["op"], Operator> = {
  eq: equalsAny,
  ne: not(equalsAny),
  lt: compares("lt"),
  lte: compares("lte"),
  gt: compares("gt"),
  gte: compares("gte"),
  in: equalsAny,
  not_in: not(equalsAny),
  contains: like({ anyBefore: true, anyAfter: true }),
  not_contains: not(like({ anyBefore: true, anyAfter: true })),
  starts_with: like({ anyAfter: true }),
  ends_with: like({ anyBefore: true }),
  during,
  is_null: isNull,
  // Only the wire styles use this one, so it is not in `FILTER_OPERANDS`.
  glob: matchesText((column, text) => ({ column, op: "glob", text })),
};

/** The operators that a NULL passes, each with the one that passes just the other rows. */
const OPPOSITES: Partial<Record<Filter["op"], Filter["op"]>> = {
  ne: "eq",
  not_in: "in",
  not_contains: "contains",
};

/** Returns the opposite of a filter that a NULL passes, and nothing for any other. */
export function oppositeOf(filter: Filter): Filter | undefined {
  const [op, input] = [OPPOSITES[filter.op], filter.inputs[0]!];
  if (filter.op === "is_null" && input.value === "true")
    return { ...filter, inputs: [{ ...input, value: "false" }] };
  return op && { ...filter, op };
}

export function together(parts: Bound[]): Bound {
  return {
    conditions: parts.flatMap(({ conditions }) => conditions),
    userValues: parts.flatMap(({ userValues }) => userValues),
  };
}

/** A condition that no row meets. */
export function noRows(column: Column): Condition {
  return { column, op: "not", all: [] };
}

/** The opposite of an operator. Unlike SQL's NOT, it keeps the rows whose value is NULL. */
function not(operator: Operator): Operator {
  return async (operands) => {
    const { conditions, userValues } = await operator(operands);
    return { conditions: [{ column: operands.column, op: "not", all: conditions }], userValues };
  };
}

async function equalsAny(operands: Operands): Promise<Bound> {
  const { column } = operands;
  // Text with a character that the database's encoding lacks equals no stored value.
  const inputs: Input[] = [];
  for (const input of operands.inputs)
    if (!(column.holdsText || column.member) || (await canHold(operands, input)))
      inputs.push(input);
  return inputs.length > 0
    ? bindValues({ ...operands, inputs }, "in")
    : { conditions: [noRows(column)], userValues: [] };
}

function compares(op: Comparison): Operator {
  return async (operands) => {
    checkSortable(operands.column, operands.inputs[0]!);
    return bindValues(operands, op);
  };
}

function like(position: Omit<TextPattern, "text">): Operator {
  return matchesText((column, text) => ({ column, op: "like", pattern: { text, ...position } }));
}

async function isNull({ column, inputs }: Operands): Promise<Bound> {
  return {
    conditions: [{ column, op: inputs[0]!.value === "true" ? "null" : "not-null" }],
    userValues: [],
  };
}

/** A year, month or day, as the two bounds that an index can seek by. */
async function during(operands: Operands): Promise<Bound> {
  const { context, table, column, zone = "UTC" } = operands;
  const { calendar } = context.database;
  const input = operands.inputs[0]!;
  const period = readPeriod(input.value, zone);
  if (!period)
    throw invalid(input, "give a year, a month or a day, as in 2031, 2031-05 or 2031-05-06.");
  const axis = await calendar.axis(table, column, columnLimits(context, table, column));
  if (!axis) throw invalid(input, `"${column.name}" does not hold dates or times.`);
  if (column.member) {
    // Its bounds would be compared as text, which knows nothing of zones.
    const [from, to] = period.map((edge) => storedAs(edge, axis.dateOnly));
    return { conditions: [calendar.between(column, axis, from!, to!)], userValues: [] };
  }
  const parts: Bound[] = [];
  for (const [op, value] of Object.entries(boundsOf(...period, axis.dateOnly)))
    parts.push(await bindValues({ ...operands, inputs: [{ ...input, value }] }, op as Comparison));
  return together(parts);
}

/** An operator that looks for literal text in the value, whatever the column's type. */
function matchesText(conditionFor: (column: Column, text: string) => Condition): Operator {
  return async (operands) => {
    const [column, input] = [operands.column, operands.inputs[0]!];
    if (input.value.includes("\0"))
      throw invalid(input, "text cannot be searched for a NUL character.");
    const possible = await canHold(operands, input);
    return {
      conditions: [possible ? conditionFor(column, input.value) : noRows(column)],
      userValues: [],
    };
  };
}

/** Has the database's binder read the inputs as values of the column's type. */
async function bindValues(
  { context, table, column, inputs }: Operands,
  op: "in" | Comparison,
): Promise<Bound> {
  const limits = columnLimits(context, table, column);
  const conditions = await context.database.bindFilter(table, { column, op, inputs }, limits);
  const valuesIn = (test: Condition): Value[] => {
    if (test.op === "any") return test.options.flat().flatMap(valuesIn);
    return "values" in test ? test.values : "value" in test ? [test.value] : [];
  };
  const userValues = conditions
    .flatMap(valuesIn)
    .map((value, i) => ({ column, value, input: inputs[i] ?? inputs[0]! }));
  return { conditions, userValues };
}

function canHold({ context, column }: Operands, { value }: Input): Promise<boolean> {
  return context.database.canHold(column, value, seekLimits(context));
}
