/**
 * Sends an export's lines to the server. Its statement hands each row to a function, which is far quicker than the
 * driver's iterator. The pipe blocks while it is full, so the statement runs no faster than the client reads.
 */
import { writeSync } from "node:fs";
import { CHUNK_BYTES, type ExportOptions } from "@/lib/db/dialect/runner";
import { linesOf } from "../../features/export";
import { EXPORT_PIPE } from "../messages";

export class ExportWriter {
  sentBytes = 0;
  private rows = "";

  /** `check` is called before anything is sent, and throws if what has been read cannot be trusted. */
  constructor(
    private readonly output: ExportOptions,
    private readonly check: () => void,
  ) {}

  add(row: string): void {
    this.rows += `${row}\n`;
    if (this.rows.length >= CHUNK_BYTES) this.flush();
  }

  flush(): void {
    this.check();
    const lines = linesOf(this.rows, this.output);
    this.rows = "";
    for (let at = 0; at < lines.length;) at += writeSync(EXPORT_PIPE, lines, at);
    this.sentBytes += lines.length;
  }
}
