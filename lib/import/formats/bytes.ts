import { createHash, type Hash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Content } from "../types";

export const CHUNK_BYTES = 128 * 1024;

/** A fault in the bytes, found before they are split into rows. Whoever catches it adds the line number. */
export class UnreadableBytes extends Error {}

export interface ByteWatch {
  /** Hears of the file's own bytes, before they are unzipped. */
  onBytes(chunk: Buffer): void;
  onGzip(): void;
}

/** A file's content. Gzip is known by its first bytes, whatever the name. */
export async function* readBytes(content: Content, watch: ByteWatch): AsyncGenerator<Buffer> {
  const chunks = content.open()[Symbol.asyncIterator]();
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
    let left = content.maxBytes ?? Infinity;
    for await (const chunk of pipeline(bytes, createGunzip({ chunkSize: CHUNK_BYTES }), () => {})) {
      if ((left -= (chunk as Buffer).length) < 0)
        throw new UnreadableBytes("the archive expands past its limit.");
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith("Z_")
      ? new UnreadableBytes(`the gzip data is damaged or cut short (${message}).`)
      : error;
  } finally {
    await chunks.return?.();
  }
}

export function fileContent(name: string, file: string, size: number): Content {
  return { name, size, file, open: () => createReadStream(file, { highWaterMark: CHUNK_BYTES }) };
}

/** Returns the first few bytes as text, by which a format is known. */
export async function magicOf(content: Content): Promise<string> {
  for await (const chunk of content.open()) return chunk.toString("latin1", 0, 8);
  return "";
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
