import { createHash, type Hash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";

const CHUNK_BYTES = 128 * 1024;

/** A fault met before the text is cut into rows. Its reader knows the line. */
export class Unreadable extends Error {}

export interface ByteWatch {
  /** Hears of the file's own bytes, before they are unzipped. */
  onBytes(chunk: Buffer): void;
  onGzip(): void;
}

/** A file's content. Gzip is known by its first bytes, whatever the name. */
export async function* readBytes(file: string, watch: ByteWatch): AsyncGenerator<Buffer> {
  const stream = createReadStream(file, { highWaterMark: CHUNK_BYTES });
  const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  try {
    const first = await chunks.next();
    async function* all(): AsyncGenerator<Buffer> {
      for (let next = first; !next.done; next = await chunks.next()) {
        watch.onBytes(next.value);
        yield next.value;
      }
    }
    if (first.done || first.value[0] !== 0x1f || first.value[1] !== 0x8b) return yield* all();
    watch.onGzip();
    const bytes = Readable.from(all(), { objectMode: false });
    yield* pipeline(bytes, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith("Z_")
      ? new Unreadable(`the gzip data is damaged or cut short (${message}).`)
      : error;
  } finally {
    stream.destroy();
  }
}

export function newDigest(): Hash {
  return createHash("sha256");
}

export async function digestOfFile(file: string): Promise<string> {
  const digest = newDigest();
  for await (const chunk of createReadStream(file, { highWaterMark: 8 * CHUNK_BYTES }))
    digest.update(chunk as Buffer);
  return digest.digest("hex");
}
