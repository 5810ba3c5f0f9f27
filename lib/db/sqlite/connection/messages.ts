/** What passes between the server and a query process. */
import type { ExportOptions } from "@/lib/db/dialect/runner";
import type { DriverError } from "@/lib/db/execution/driver-error";

/** The export pipe's file descriptor, in a query process. */
export const EXPORT_PIPE = 4;

export interface Job {
  sql: string;
  values: unknown[];
  /** The schema version that the statement was written for. */
  version: string | undefined;
  /** How long to wait for another program's lock. */
  lockWaitMs: number;
  /** Set when the read cannot be repeated if another program's write spoils it, and so needs a true snapshot. */
  needsSnapshot?: boolean;
  /** Set for an export. Its lines go down the export pipe, and the answer's one row is the number of bytes sent. */
  output?: ExportOptions;
}

/** A process first answers once, with no rows, to say that it is ready. */
export type Answer = { rows: unknown[] } | { stale: true } | { error: DriverError };

/**
 * An answer as it travels. A page's packed text goes as a bare string: Node holds on to every object of a message until
 * the next full collection, and so would keep the text of hundreds of pages.
 */
export type Message = Answer | string;

export function toMessage(answer: Answer): Message {
  const row = "rows" in answer && answer.rows.length === 1 ? answer.rows[0] : undefined;
  const { packed, ...rest } = (row ?? {}) as { packed?: unknown };
  return typeof packed === "string" && Object.keys(rest).length === 0 ? packed : answer;
}

export function fromMessage(message: Message): Answer {
  return typeof message === "string" ? { rows: [{ packed: message }] } : message;
}
