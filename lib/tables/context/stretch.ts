import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Row } from "@/lib/db/dialect/row-query";
import type { Place, Values } from "@/lib/paging/place";
import type { Column } from "@/lib/schema/table";

/** Consecutive rows of a list, as they were read from one place. */
export interface StretchRows {
  /** In the list's order. */
  rows: Row[];
  /** Rows between that place and the first row here; negative before the place. */
  offset: number;
  hasBefore: boolean;
  hasAfter: boolean;
}

const BLOCK_ROWS = 100;
/** JSON always escapes this control character, so it cannot be in a row. */
const SEPARATOR = "\x1e";

/** Many pages' worth of consecutive rows, which one sort has read. */
export class Stretch {
  readonly length: number;
  readonly hasBefore: boolean;
  readonly hasAfter: boolean;
  /** The directions in which the next stretch has been asked for: true for backward. */
  readonly continued = new Set<boolean>();
  private readonly offset: number;
  /** The rows, compressed a block at a time. */
  private readonly blocks: Uint8Array[] = [];
  private readonly places: Lines;

  constructor(
    private readonly origin: Place,
    { rows, offset, hasBefore, hasAfter }: StretchRows,
    fields: Column[],
    /** When the sort began, and how long it took, in milliseconds. */
    readonly time: { readAt: number; took: number },
  ) {
    this.length = rows.length;
    this.offset = offset;
    this.hasBefore = hasBefore;
    this.hasAfter = hasAfter;
    this.places = new Lines(rows.map((row) => JSON.stringify(row.values())));
    for (let from = 0; from < rows.length; from += BLOCK_ROWS) {
      const texts = rows
        .slice(from, from + BLOCK_ROWS)
        .flatMap(({ json, truncated }) => [
          json,
          truncated.map((column) => fields.indexOf(column)).join(),
        ]);
      // The copy lets go of the larger buffer that zlib wrote into.
      this.blocks.push(new Uint8Array(deflateRawSync(texts.join(SEPARATOR), { level: 1 })));
    }
  }

  get bytes(): number {
    return this.blocks.reduce((total, block) => total + block.length, this.places.bytes);
  }

  /**
   * Returns how many of these rows lie before a place, or undefined if that is not known. Only the database can compare
   * values, so a place is known only by being the very text of a row's first `unique` values or more.
   */
  gapAt({ values, side }: Place, unique: number): number | undefined {
    const text = JSON.stringify(values);
    if (side === this.origin.side && text === JSON.stringify(this.origin.values))
      return -this.offset;
    if (values.length === 0) {
      if (side === "before") return this.hasBefore ? undefined : 0;
      return this.hasAfter ? undefined : this.length;
    }
    if (values.length < unique) return undefined;
    // Each value ends with its closing quote, or is null, so no longer value can begin with the same text.
    const row = this.places.find(text.slice(0, -1), side === "after");
    return row === undefined || side === "before" ? row : row + 1;
  }

  rows(from: number, to: number, fields: Column[]): Row[] {
    const first = Math.floor(from / BLOCK_ROWS);
    const texts = this.blocks
      .slice(first, Math.ceil(to / BLOCK_ROWS))
      .flatMap((block) => inflateRawSync(block).toString().split(SEPARATOR));
    return Array.from({ length: to - from }, (_, i) => {
      const at = 2 * (from + i - first * BLOCK_ROWS);
      const truncated = texts[at + 1];
      return {
        json: texts[at]!,
        values: () => JSON.parse(this.places.at(from + i)) as Values,
        truncated: truncated ? truncated.split(",").map((at) => fields[Number(at)]!) : [],
        extra: NaN,
      };
    });
  }
}

/** Texts with no line breaks, in one buffer. Its size is exact, and it costs the garbage collector nothing. */
class Lines {
  private readonly buffer: Buffer;
  private readonly starts: Uint32Array;

  constructor(texts: string[]) {
    this.starts = new Uint32Array(texts.length + 1);
    texts.forEach(
      (text, i) => (this.starts[i + 1] = this.starts[i]! + 1 + Buffer.byteLength(text)),
    );
    this.buffer = Buffer.from(["", ...texts].join("\n"));
  }

  get bytes(): number {
    return this.buffer.length + this.starts.byteLength;
  }

  at(line: number): string {
    return this.buffer.toString("utf8", this.starts[line]! + 1, this.starts[line + 1]);
  }

  /** Returns the first line, or the last, that begins with this text. */
  find(beginning: string, last: boolean): number | undefined {
    const at = this.buffer[last ? "lastIndexOf" : "indexOf"](`\n${beginning}`);
    return at < 0 ? undefined : this.starts.indexOf(at);
  }
}
