/**
 * Finds the pages of Parquet columns that have no offset index, as pyarrow's have none by default. Without their places,
 * any part of a row group would need the whole of each column in memory.
 */
import type { AsyncBuffer, ColumnMetaData, RowGroup, SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage, readDataPage } from "hyparquet/src/datapage.js";
import { getMaxRepetitionLevel, getTreePath } from "hyparquet/src/schema.js";

/** An entry of an offset index. */
interface PageLocation {
  offset: bigint;
  compressed_page_size: number;
  first_row_index: bigint;
}

/** A header holds the page's least and greatest value, which writers cut well short of this. */
const HEADER_BYTES = 64 * 1024;

/** Returns the pages of these columns in one row group, by each leaf column's dotted path. */
export async function locatePages(
  file: AsyncBuffer,
  schema: SchemaTree,
  group: RowGroup,
  names: string[],
): Promise<Record<string, PageLocation[]>> {
  const leaves = group.columns.flatMap(({ meta_data }) => meta_data ?? []);
  const pathOf = (leaf: ColumnMetaData): string => leaf.path_in_schema.join(".");
  const found: Record<string, PageLocation[]> = Object.create(null);
  for (const { meta_data: leaf, offset_index_offset } of group.columns) {
    if (!leaf || offset_index_offset || !names.includes(leaf.path_in_schema[0]!)) continue;
    // A column named "a.b" would be taken for the member b of a.
    if (leaves.some((other) => other !== leaf && pathOf(other) === pathOf(leaf))) continue;
    // If the walk fails, the column is read whole, and that reading names any damage.
    const pages = await pagesOf(file, schema, leaf).catch(() => []);
    if (pages.length > 0) found[pathOf(leaf)] = pages;
  }
  return found;
}

async function pagesOf(
  file: AsyncBuffer,
  schema: SchemaTree,
  leaf: ColumnMetaData,
): Promise<PageLocation[]> {
  const schemaPath = getTreePath(schema, leaf.path_in_schema);
  const start = Number(leaf.dictionary_page_offset || leaf.data_page_offset);
  const end = start + Number(leaf.total_compressed_size);
  const pages: PageLocation[] = [];
  for (let [at, row] = [start, 0]; at < end - 1;) {
    const bytes = await file.slice(at, Math.min(end, at + HEADER_BYTES));
    const reader = { view: new DataView(bytes), offset: 0 };
    const header = parquetHeader(reader);
    const size = reader.offset + header.compressed_page_size;
    if (!(header.compressed_page_size >= 0)) return [];
    const { data_page_header: first, data_page_header_v2: second } = header;
    let [rows, beginsRow] = [second?.num_rows ?? first?.num_values, true];
    if (first && getMaxRepetitionLevel(schemaPath) > 0) {
      // The first version's header counts a list's members, and a list may go on from the page before.
      const packed = new Uint8Array(await file.slice(at + reader.offset, at + size));
      const page = decompressPage(packed, header.uncompressed_page_size, leaf.codec, compressors);
      const decoder = { ...leaf, element: schemaPath.at(-1)!.element, schemaPath };
      const levels = Array.from(readDataPage(page, first, decoder as never).repetitionLevels);
      [rows, beginsRow] = [levels.filter((level) => level === 0).length, levels[0] === 0];
    }
    if (rows !== undefined) {
      if (beginsRow)
        pages.push({
          offset: BigInt(at),
          compressed_page_size: size,
          first_row_index: BigInt(row),
        });
      else pages.at(-1)!.compressed_page_size += size;
      row += rows;
    }
    at += size;
  }
  return pages;
}
