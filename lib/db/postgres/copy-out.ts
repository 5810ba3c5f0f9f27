/** Exports by COPY: the server writes the lines, and is held back by the socket while the client is slow. */
import { once } from "node:events";
import pg from "pg";
import { LINE_ENDS } from "../csv";
import { CHUNK_BYTES, type Copy, type Write } from "../runner";
import type { Sql } from "../sql";
import { withLiterals } from "./literals";

/** Runs a COPY to its end. Once `stop` fires its output is thrown away, so that a cancel can get through. */
export async function copyOut(
  client: pg.PoolClient,
  statement: Sql,
  { format }: Copy,
  write: Write,
  stop: AbortSignal,
): Promise<void> {
  const socket = client.connection.stream;
  const resume = (): void => void socket.resume();
  const ending = Buffer.from(LINE_ENDS[format]);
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
    if (length + row.length >= chunk.length) flush(Math.max(CHUNK_BYTES, row.length + 1));
    length += row.copy(chunk, length, 0, row.length - 1);
    for (const byte of ending) chunk[length++] = byte;
  };

  stop.throwIfAborted();
  const stopped = once(stop, "abort").then(resume);
  try {
    await new Promise<void>((resolve, reject) => {
      const query = new pg.Query(withLiterals(statement)).on("error", reject);
      client.query(Object.assign(query, { handleCopyData })).on("end", () => resolve());
    });
    flush(0);
    await Promise.race([written, stopped]);
  } finally {
    resume();
  }
}
