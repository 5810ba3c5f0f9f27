/** Lists a zip archive's readable files. Their names are only ever labels: nothing is unpacked under them. */
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { formatNumber } from "@/lib/shared/amounts";
import { Failure } from "@/lib/shared/failure";
import { quoted } from "../messages";
import { extensionOf, looksLikeData } from "../names";
import type { Content } from "../types";
import { CHUNK_BYTES } from "./bytes";

/** An archive may expand to this many times its size, or to `ALWAYS_BYTES` if that is more. */
const MAX_EXPANSION = 200;
const ALWAYS_BYTES = 250_000_000;
const MAX_TABLES = 500;

const OPTIONS = { lazyEntries: true, decodeStrings: false, autoClose: false };
/** Folders, and what a Mac adds to an archive. */
const NO_FILE = /\/$|(^|\/)(__MACOSX\/|\.[^./][^/]*$)/;

const refuse = (reason: string): Failure => new Failure("invalid", reason);
const damaged = ({ message }: Error): Failure =>
  refuse(`the zip archive is damaged or cut short (${message}).`);

export interface Archive {
  entries: Content[];
  /** Says which of its files are left out. */
  notes: string[];
}

export async function openArchive(file: string, size: number): Promise<Archive> {
  const all = await listEntries(file).catch((error: Error) => Promise.reject(damaged(error)));
  if (all.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype"))
    throw refuse("this is an Excel workbook, or another office document. Save it as CSV.");
  const files = all.filter(({ name }) => !NO_FILE.test(name));
  const readable = files.filter(
    ({ name, entry }) =>
      entry.uncompressedSize > 0 &&
      looksLikeData(name) &&
      !/^(zip|xls)/.test(extensionOf(name)) &&
      !/(^|\/)(readme|licen[cs]e)[^/]*\.txt$/i.test(name),
  );
  if (readable.length === 0)
    throw refuse("the zip archive holds no CSV, TSV, JSON or Parquet file.");
  if (readable.length > MAX_TABLES)
    throw refuse(`the zip archive holds over ${MAX_TABLES} files, which is the limit.`);
  const locked = readable.find(({ entry }) => !entry.canDecodeFileData());
  if (locked)
    throw refuse(
      `${quoted(locked.name)} is encrypted, or compressed otherwise than by deflate. Unpack it.`,
    );
  const twice = readable.find(
    ({ name }, i) => readable.findIndex((other) => other.name === name) < i,
  );
  if (twice) throw refuse(`the zip archive holds ${quoted(twice.name)} twice. Unpack it.`);
  // The library holds each entry to the size that it declares.
  const maxBytes = Math.max(ALWAYS_BYTES, MAX_EXPANSION * size);
  const bytes = readable.reduce((sum, { entry }) => sum + entry.uncompressedSize, 0);
  if (bytes > maxBytes)
    throw refuse(
      `the zip archive would expand to ${formatNumber(bytes)} bytes, over the limit of ${MAX_EXPANSION} times its size. Unpack it first.`,
    );
  const others = files.filter((one) => !readable.includes(one)).map(({ name }) => quoted(name));
  return {
    entries: readable.map(({ name, entry }) => ({
      name,
      size: entry.uncompressedSize,
      maxBytes: maxBytes / readable.length,
      open: () => readEntry(file, entry),
    })),
    notes:
      others.length > 0
        ? [
            `Left out of the archive, as no table: ${others.slice(0, 20).join(", ")}${others.length > 20 ? " and more" : ""}.`,
          ]
        : [],
  };
}

async function listEntries(file: string): Promise<{ name: string; entry: yauzl.Entry }[]> {
  const zip = await yauzl.openPromise(file, OPTIONS);
  try {
    const entries = [];
    for await (const entry of zip.eachEntry()) {
      const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
      entries.push({
        entry,
        name: yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false),
      });
    }
    return entries;
  } finally {
    zip.close();
  }
}

async function* readEntry(file: string, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  const zip = await yauzl.openPromise(file, OPTIONS);
  try {
    let [sum, held, bytes] = [0, [] as Buffer[], 0];
    // Inflating gives small chunks, and an encoding is judged from one.
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      sum = crc32(chunk, sum);
      held.push(chunk);
      if ((bytes += chunk.length) < CHUNK_BYTES) continue;
      yield Buffer.concat(held);
      [held, bytes] = [[], 0];
    }
    if (sum !== entry.crc32) throw new Error("a checksum is wrong");
    if (bytes > 0) yield Buffer.concat(held);
  } catch (error) {
    throw damaged(error as Error);
  } finally {
    zip.close();
  }
}
