import { amount } from "@/lib/shared/amounts";
import type { Content, Layout, Parser, ReadOptions } from "../types";
import { readBytes, UnreadableBytes, type ByteWatch } from "./bytes";
import { Decoder } from "./decode";
import { faultAtLine, MAX_ROW_CHARACTERS } from "./limits";
import { Lines } from "./lines";

/** The layout is judged from this much. */
const HEAD_CHARACTERS = 200_000;

/**
 * Passes a text through the parser that `start` makes, holding little more than its longest row. Returns what there is
 * to say of its bytes.
 */
export async function readText(
  content: Content,
  options: ReadOptions,
  start: (lines: Lines) => Parser,
  onBytes: ByteWatch["onBytes"] = () => {},
): Promise<Pick<Layout, "format" | "notes">> {
  const decoder = new Decoder(options.encoding ?? (options.verbatim ? "UTF-8" : undefined));
  const lines = new Lines();
  const parser = start(lines);
  let pending = "";
  let enough = HEAD_CHARACTERS;
  let gzip = "";

  const take = (last: boolean): void => {
    lines.restart(pending);
    const used = parser.take(pending, last);
    if (parser.isDone) return;
    const line = lines.at(used);
    pending = pending.slice(used);
    if (pending.length > MAX_ROW_CHARACTERS) {
      const limit = amount(MAX_ROW_CHARACTERS, "character");
      throw faultAtLine(
        line,
        `the row that begins here is over the limit of ${limit}, or has a quote or bracket that is never closed.`,
      );
    }
    // An unfinished row is read again from its start, so it waits until it has doubled.
    enough = Math.min(2 * pending.length, MAX_ROW_CHARACTERS + 1);
  };

  try {
    for await (const chunk of readBytes(content, { onBytes, onGzip: () => (gzip = ", gzipped") })) {
      for (const text of decoder.decode(chunk)) pending += text;
      if (pending.length >= enough) take(false);
      if (parser.isDone) break;
    }
    if (!parser.isDone) for (const text of decoder.decode(null)) pending += text;
  } catch (error) {
    if (!(error instanceof UnreadableBytes)) throw error;
    lines.restart(pending);
    throw faultAtLine(lines.at(pending.length), error.message);
  }
  if (!parser.isDone) take(true);
  return { format: decoder.encoding + gzip, notes: decoder.doubt ? [decoder.doubt] : [] };
}
