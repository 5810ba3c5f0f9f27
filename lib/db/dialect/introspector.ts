import type { Sql } from "sql-template-tag";
import type { TableName } from "@/lib/schema/names";
import type { ForeignKey, Table, TableEntry } from "@/lib/schema/table";
import type { Run } from "./runner";

/** Reads the database's catalog. */
export interface Introspector {
  /** A cheap statement that succeeds only while the database can be read. */
  ping: Sql;
  /** Lists the tables and views that the role may read, without reading their rows. */
  listTables(run: Run): Promise<TableEntry[]>;
  /**
   * Returns null if there is no such table, or the role may not read it. The table's `version` is any text that changes
   * with its definition, and that the runner can read again cheaply before each statement.
   */
  describeTable(run: Run, name: TableName): Promise<Table | null>;
  /** Lists the foreign keys that point at a table. In each, `table` and `columns` are the pointing side. */
  listReferences(run: Run, table: Table): Promise<ForeignKey[]>;
  /** The `traits` of a column that no catalog lists: a search rank (a 4-byte float) or a small whole number. */
  computedNumberTraits: unknown;
}
