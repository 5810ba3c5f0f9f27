import type { Sql } from "sql-template-tag";
import type { Binder } from "./binder";
import type { Compiler } from "./compiler";
import type { Features } from "./features";
import type { Introspector } from "./introspector";
import type { QuerySupport } from "./queries";
import type { Renderer } from "./renderer";
import type { ExportRows } from "./row-query";
import type { ExportOptions } from "./runner";

/** How one kind of database is spoken to. It holds no connection: a `Runner` executes what it writes. */
export interface Dialect {
  introspector: Introspector;
  binder: Binder;
  compiler: Compiler;
  renderer: Renderer;
  queries: QuerySupport;
  /** Writes the statement whose rows `Runner.stream` turns into lines. */
  exportStatement(rows: ExportRows, output: ExportOptions): Sql;
  /** Whatever is left out gets the default in `features/defaults.ts`. */
  features?: Partial<Features>;
}
