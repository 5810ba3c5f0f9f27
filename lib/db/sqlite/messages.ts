/** What passes between the server and a query process. */
import type { DriverError } from "../driver-error";
import type { Copy } from "../runner";

export interface Job {
  sql: string;
  values: unknown[];
  /** The schema version that the statement was written for. */
  version: string | undefined;
  /** Each answer's one row is then a chunk of lines. "more" asks for the next, until there is none. */
  copy?: Copy;
}

/** A process first answers once, with no rows, to say that it is ready. */
export type Answer = { rows: unknown[] } | { stale: true } | { error: DriverError };
