/** Tells a content's format, and makes its reader. */
import { Failure } from "@/lib/shared/failure";
import { extensionOf } from "../names";
import type { Content, Layout, OnRow, Parser, Reader, ReadOptions } from "../types";
import { magicOf } from "./bytes";
import { CsvParser } from "./csv";
import { JsonParser } from "./json";
import { findShape } from "./json-shape";
import type { Lines } from "./lines";
import { readText } from "./text";

/** `names` are the columns that the file gave when it was last imported. A reading that gives them again is preferred. */
export async function openReader(
  content: Content,
  options: ReadOptions,
  names: string[],
): Promise<Reader> {
  if (/^PAR1[\0-\x08\x0e-\x1f]/.test(await magicOf(content)))
    return (await import("./parquet")).parquetReader(content);
  const textReader = (
    start: (lines: Lines, onRow: OnRow) => Parser & { layout: Layout },
  ): Reader => ({
    async read(onRow, onBytes) {
      let layout!: Layout;
      const bytes = await readText(
        content,
        options,
        (lines) => {
          const parser = start(lines, onRow);
          layout = parser.layout;
          return parser;
        },
        onBytes,
      );
      return {
        ...layout,
        format: `${layout.format}, ${bytes.format}`,
        notes: [...bytes.notes, ...layout.notes],
      };
    },
  });
  if (options.verbatim || !(await isJson(content, options))) {
    if (options.path !== undefined)
      throw new Failure("invalid", "--path goes with JSON, which this is not.");
    return textReader((lines, onRow) => new CsvParser(options, names, lines, onRow));
  }
  const shape = await findShape(content, options, names);
  return textReader(
    (lines, onRow) =>
      new JsonParser(options.headerLine === 0 ? { ...shape, names: [] } : shape, lines, onRow),
  );
}

async function isJson(content: Content, options: ReadOptions): Promise<boolean> {
  if (/json/.test(extensionOf(content.name))) return true;
  let head = "";
  const sniffer = {
    isDone: false,
    take: (text: string) => ((head = text), (sniffer.isDone = true), 0),
  };
  await readText(content, options, () => sniffer);
  return /^\s*((\[\s*)?\{\s*"[^"]*"\s*:|\[\s*\[\s*["\d-])/.test(head);
}
