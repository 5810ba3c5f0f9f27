/** Streams a COPY's output. The server writes the lines, and waits on the socket while the client is slow. */
import { once } from "node:events";
import pg from "pg";
import { CHUNK_BYTES, type ExportOptions, type Write } from "@/lib/db/dialect/runner";
import type { Sql } from "@/lib/db/sql/fragments";
import { csvWriter, type LineWriter } from "../features/export-csv";
import { spell } from "./literals";

const AS_THEY_COME: LineWriter = {
  growth: 0,
  write: (row, to, start) => (to.set(row, start), start + row.length),
};

/** Runs a COPY to its end. Once `stop` fires its output is thrown away, so that a cancel can get through. */
export async function copyOut(
  client: pg.PoolClient,
  statement: Sql,
  { format }: ExportOptions,
  write: Write,
  stop: AbortSignal,
): Promise<void> {
  const socket = client.connection.stream;
  const resume = (): void => void socket.resume();
  let lines = format === "csv" ? undefined : AS_THEY_COME;
  let chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let length = 0;
  let written: Promise<void> = Promise.resolve();

  const flush = (room: number): void => {
    const full = chunk.subarray(0, length);
    [chunk, length] = [Buffer.allocUnsafe(room), 0];
    if (full.length === 0) return;
    socket.pause();
    const writing = (written = written.then(() => write(full)));
    writing.then(() => writing === written && resume(), resume);
  };
  /** Each message is one row, and lies in a buffer that the driver is about to use again. */
  const handleCopyData = ({ chunk: row }: { chunk: Buffer }): void => {
    if (stop.aborted) return;
    if (!lines) return void (lines = csvWriter(row));
    const room = row.length + lines.growth;
    if (length + room > chunk.length) flush(Math.max(CHUNK_BYTES, room));
    length = lines.write(row, chunk, length);
  };

  stop.throwIfAborted();
  const stopped = once(stop, "abort").then(resume);
  try {
    await new Promise<void>((resolve, reject) => {
      const query = new pg.Query(spell(statement)).on("error", reject);
      client.query(Object.assign(query, { handleCopyData })).on("end", () => resolve());
    });
    flush(0);
    await Promise.race([written, stopped]);
  } finally {
    resume();
  }
}
