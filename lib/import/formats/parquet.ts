/** Reads Parquet a part of a row group at a time. */
import { createWriteStream } from "node:fs";
import { mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { parquetMetadataAsync, parquetRead, parquetSchema, type AsyncBuffer } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { amount } from "@/lib/shared/amounts";
import { Failure, isFailure } from "@/lib/shared/failure";
import { quoted } from "../messages";
import type { Cell, Content, Layout, OnRow, Reader } from "../types";
import { checkCell, checkColumns } from "./limits";
import { locatePages } from "./parquet-pages";
import { takeConversion, textOf } from "./parquet-types";

/** About how many values, and how many of their bytes, are decoded at once. */
const VALUES_AT_ONCE = 400_000;
const BYTES_AT_ONCE = 16_000_000;

export function parquetReader(content: Content): Reader {
  return {
    read: (onRow, onBytes, surveying) =>
      withFile(content, (file) =>
        readRows(file, onRow, onBytes, surveying).catch((error: Error) => {
          // Only the library's own errors are about the file.
          if (isFailure(error) || ("code" in error && String(error.code).startsWith("SQLITE")))
            throw error;
          throw new Failure(
            "invalid",
            `the Parquet data is damaged, cut short or of a kind that cannot be read (${error.message}).`,
          );
        }),
      ),
  };
}

/** Parquet is read from its end, so an archive's entry is first copied to a file. */
async function withFile<T>(content: Content, work: (file: AsyncBuffer) => Promise<T>): Promise<T> {
  if (!content.file) {
    const folder = await mkdtemp(path.join(tmpdir(), "rowseek-"));
    const file = path.join(folder, "entry");
    return pipeline(content.open(), createWriteStream(file))
      .then(() => withFile({ ...content, file }, work))
      .finally(() => rm(folder, { recursive: true }));
  }
  const handle = await open(content.file);
  const slice = async (start: number, end = content.size): Promise<ArrayBuffer> => {
    const bytes = new Uint8Array(Math.min(end, content.size) - start);
    await handle.read(bytes, 0, bytes.length, start);
    return bytes.buffer;
  };
  return work({ byteLength: content.size, slice }).finally(() => handle.close());
}

async function readRows(
  file: AsyncBuffer,
  onRow: OnRow,
  onBytes: (bytes: number) => void,
  surveying: boolean,
): Promise<Layout> {
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  const schema = parquetSchema(metadata);
  const nodes = schema.children;
  checkColumns(nodes.length, 1);
  const columns = nodes.map((node, position) => ({
    ...takeConversion(node),
    name: node.element.name,
    position,
  }));
  // Only a float can hold a value that has to be reported.
  const wanted = columns.filter(({ type }) => !surveying || !type || type === "real");
  const options = {
    ...{
      file,
      metadata,
      compressors,
      utf8: false,
      useOffsetIndex: true,
      columns: wanted.map(({ name }) => name),
    },
    parsers: {
      timestampFromNanoseconds: (nanos: bigint) => nanos,
      stringFromBytes: (bytes: Uint8Array) => bytes && textOf(bytes),
    },
  };
  const nans = new Map<string, number>();
  let number = 0;
  for (const group of metadata.row_groups) {
    const [size, end] = [Number(group.num_rows), number + Number(group.num_rows)];
    const fitting = Math.min(
      VALUES_AT_ONCE / Math.max(wanted.length, 1),
      (BYTES_AT_ONCE * size) / Number(group.total_byte_size),
    );
    const pages =
      fitting < size ? await locatePages(file, schema, group, options.columns) : undefined;
    // The library plans with this option, though it does not document it.
    const located = {
      pageLocationsByGroup: metadata.row_groups.map((each) => (each === group ? pages : undefined)),
    };
    while (number < end) {
      const rowEnd = Math.min(end, number + Math.ceil(fitting));
      let rows: unknown[][] = Array(rowEnd - number).fill([]);
      if (wanted.length > 0)
        await parquetRead({
          ...options,
          ...located,
          rowStart: number,
          rowEnd,
          onComplete: (read) => (rows = read),
        });
      if (rows.length !== rowEnd - number) throw new Error("a row group lacks rows");
      onBytes((file.byteLength * rows.length) / Number(metadata.num_rows));
      for (const row of rows) {
        const cells: Cell[] = [];
        number++;
        for (let i = 0; i < wanted.length; i++) {
          const { name, position, type, convert } = wanted[i]!;
          if (Number.isNaN(row[i])) nans.set(name, (nans.get(name) ?? 0) + 1);
          if (row[i] === null || row[i] === undefined || Number.isNaN(row[i])) continue;
          const stored = convert(row[i] as never);
          if (typeof stored === "string") checkCell(stored, number);
          cells[position] = type ? stored : { json: stored as string };
        }
        onRow(cells, number, true);
      }
    }
  }
  return {
    names: columns.map(({ name }) => name),
    delimiter: null,
    format: "Parquet",
    notes: [...nans].map(
      ([name, count]) =>
        `${amount(count, "NaN")} in ${quoted(name)} became NULL: SQLite has no such number.`,
    ),
    declared: columns.map(({ type }) => type && { type }),
  };
}
