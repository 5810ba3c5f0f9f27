import type * as mariadb from "mariadb";
import {
  CHUNK_BYTES,
  type Deadline,
  type ExportOptions,
  type Write,
} from "@/lib/db/dialect/runner";
import { lineWriter } from "../features/export";

/** Runs an export's statement, and writes its rows as lines. The server waits whenever the client does. */
export function streamLines(
  connection: mariadb.Connection,
  sql: string,
  output: ExportOptions,
  write: Write,
  { stop, renew }: Deadline,
): Promise<void> {
  const options = { sql, rowsAsArray: true, autoJsonMap: false, jsonStrings: true };
  const rows = connection.queryStream(options);
  return new Promise((resolve, reject) => {
    let [text, lineOf] = ["", lineWriter([], output)];
    /** Drops the rows that are still to come, which lets the server go on to its end. */
    const drain = (): void => void rows.removeAllListeners("data").resume();
    const fail = (error: unknown): void => (drain(), reject(error));
    const flush = (): Promise<void> => {
      const chunk = Buffer.from(text);
      text = "";
      return write(chunk).then(renew);
    };
    stop.addEventListener("abort", drain);
    rows
      .on("fields", (fields: mariadb.FieldInfo[]) => {
        lineOf = lineWriter(
          fields.map((field) => field.name()),
          output,
        );
      })
      .on("data", (row) => {
        try {
          text += lineOf(row);
        } catch (error) {
          return fail(error);
        }
        if (text.length < CHUNK_BYTES) return;
        rows.pause();
        flush().then(() => rows.resume(), fail);
      })
      .on("error", reject)
      .on("end", () => resolve(text === "" || stop.aborted ? undefined : flush()));
  });
}
