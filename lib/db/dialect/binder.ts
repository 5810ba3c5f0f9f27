import type { Comparison, Condition, Value } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import type { Input } from "@/lib/shared/failure";
import type { Run } from "./runner";

/** Turns text that a caller typed into values of a column's type. It may look at the data to do so. */
export interface Binder {
  /** Returns the conditions that a row must all meet to pass the filter. */
  bindFilter(run: Run, table: Table, filter: ValueFilter): Promise<Condition[]>;
  /** Returns the one stored value that the text stands for, so that a page can start there. */
  bindValue(run: Run, table: Table, column: Column, input: Input): Promise<Value>;
  /** Whether the column can be compared with this value. It is asked only after a `bad-value` failure. */
  accepts(run: Run, column: Column, value: Value): Promise<boolean>;
}

/** A filter that compares a column with values as the caller typed them. Equality is `in` with one input. */
export interface ValueFilter {
  column: Column;
  op: "in" | Comparison;
  inputs: Input[];
}
