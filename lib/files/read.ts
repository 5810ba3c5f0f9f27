import { amount } from "../amounts";
import { readBytes, Unreadable, type ByteWatch } from "./bytes";
import { CsvParser } from "./csv";
import { Decoder } from "./decode";
import { JsonParser } from "./json";
import { broken, MAX_ROW_CHARACTERS } from "./limits";
import { Lines } from "./lines";
import { extensionOf } from "./names";
import type { Layout, OnRow, Parser, ReadOptions } from "./types";

/** The layout is judged from this much. */
const HEAD_CHARACTERS = 200_000;

/** Passes once over a file, holding little more than its longest row. */
export async function readRows(
  file: string,
  options: ReadOptions,
  onRow: OnRow,
  onBytes: ByteWatch["onBytes"],
): Promise<Layout> {
  const decoder = new Decoder(options.encoding);
  const lines = new Lines();
  let parser: Parser | undefined;
  let pending = "";
  let enough = HEAD_CHARACTERS;
  let gzip = "";

  const take = (last: boolean): void => {
    lines.restart(pending);
    parser ??= isJson(file, pending)
      ? new JsonParser(lines, onRow)
      : new CsvParser(options, lines, onRow);
    const used = parser.take(pending, last);
    const line = lines.at(used);
    pending = pending.slice(used);
    if (pending.length > MAX_ROW_CHARACTERS) {
      const limit = amount(MAX_ROW_CHARACTERS, "character");
      throw broken(
        line,
        `the row that begins here is over the limit of ${limit}, or has a quote or bracket that is never closed.`,
      );
    }
    // An unfinished row is read again from its start, so it waits until it has doubled.
    enough = Math.min(2 * pending.length, MAX_ROW_CHARACTERS + 1);
  };

  try {
    for await (const chunk of readBytes(file, { onBytes, onGzip: () => (gzip = ", gzipped") })) {
      for (const text of decoder.decode(chunk)) pending += text;
      if (pending.length >= enough) take(false);
    }
    for (const text of decoder.decode(null)) pending += text;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    lines.restart(pending);
    throw broken(lines.at(pending.length), error.message);
  }
  take(true);
  const { layout } = parser!;
  return { ...layout, format: `${layout.format}, ${decoder.encoding}${gzip}` };
}

function isJson(file: string, head: string): boolean {
  return /json/.test(extensionOf(file)) || /^\s*(\[\s*)?\{\s*"[^"]*"\s*:/.test(head);
}
