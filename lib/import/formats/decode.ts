/** Bytes to text. Nothing is ever replaced: bytes that cannot be read end the import. */
import iconv from "iconv-lite";
import { isAscii, isUtf8, transcode } from "node:buffer";
import { UnreadableBytes } from "./bytes";
import { doubtAbout, rankEncodings } from "./encodings";

const MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", "UTF-8"],
  ["fffe0000", "UTF-32LE"],
  ["0000feff", "UTF-32BE"],
  ["fffe", "UTF-16LE"],
  ["feff", "UTF-16BE"],
];

const NOT_TEXT: [RegExp, string][] = [
  [
    /^PK\x03\x04/,
    "a zip archive or an Excel workbook, inside another. Unpack it, or save it as CSV",
  ],
  [/^\xd0\xcf\x11\xe0/, "an Excel workbook. Save it as CSV"],
  [/^SQLite format 3\0/, "a SQLite database. Serve it alone, with no import"],
  [/^PAR1[\0-\x1f]/, "a gzipped Parquet file. Unpack it"],
  [/^%PDF-/, "a PDF document"],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype html|html|table|head|body|meta|style|div)[\s>]/i,
    "an HTML page, as some sites call an Excel file. Open it in a spreadsheet and save it as CSV",
  ],
  [/^(\xef\xbb\xbf)?\s*<\?xml\s/, "XML. Convert it to CSV or JSON"],
  [
    /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|\x1f\x8b)/,
    "compressed in a way other than one gzip. Unpack it",
  ],
  [/^[^]{257}ustar[\0 ]/, "a tar archive. Unpack it"],
];

const HINT = "Name its encoding with --encoding.";

export const isEncoding = (name: string): boolean => iconv.encodingExists(name);

export class Decoder {
  /** Undecided while the file has been ASCII. */
  private chosen: string | undefined;
  private stream: ReturnType<typeof iconv.getDecoder> | undefined;
  private guessed = false;
  private begun = false;
  /** Set if another encoding is about as likely. */
  doubt: string | undefined;
  /** The beginning of a UTF-8 character that the last chunk cut. */
  private carried: Buffer = Buffer.alloc(0);

  constructor(private readonly given: string | undefined) {}

  get encoding(): string {
    return this.chosen ?? "UTF-8";
  }

  /**
   * Decodes a chunk, or with null finishes the file. Before it throws, it yields the text up to the fault, so that the
   * error can name the line.
   */
  *decode(chunk: Buffer | null): Generator<string> {
    const bytes = this.begun || !chunk ? chunk : this.begin(chunk);
    if (!this.stream) return yield* this.decodeUtf8(bytes);
    if (this.guessed && bytes && !isAscii(bytes) && isUtf8(bytes) && wideIn(bytes).length > 3) {
      yield bytes.toString("latin1").split(/[\x80-\xff]/, 1)[0]!;
      throw new UnreadableBytes(`this is UTF-8, but earlier lines are not. ${HINT}`);
    }
    const text = (bytes ? this.stream.write(bytes) : this.stream.end()) ?? "";
    // In a Unicode encoding, the replacement character may be the file's own.
    const fault = /^utf|^ucs/i.test(this.encoding) ? -1 : text.indexOf("\uFFFD");
    yield fault < 0 ? text : text.slice(0, fault);
    if (fault >= 0)
      throw new UnreadableBytes(
        `this is not ${this.guessed ? "UTF-8 or " : ""}${this.encoding} text. ${HINT}`,
      );
  }

  private begin(chunk: Buffer): Buffer {
    this.begun = true;
    const head = chunk.toString("latin1", 0, 1000);
    const other = NOT_TEXT.find(([pattern]) => pattern.test(head));
    if (other) throw new UnreadableBytes(`this is ${other[1]}.`);
    const [mark = "", marked] =
      MARKS.find(([hex]) => chunk.toString("hex", 0, 4).startsWith(hex)) ?? [];
    const encoding = marked ?? this.given ?? unmarkedUtf16(head);
    if (!encoding && (head.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0) > 2 + head.length / 20)
      throw new UnreadableBytes("this is not a text file.");
    if (encoding) this.choose(encoding);
    return chunk.subarray(mark.length / 2);
  }

  private choose(encoding: string): void {
    this.chosen = encoding;
    if (!/^utf-?8$/i.test(encoding)) this.stream = iconv.getDecoder(encoding);
  }

  private *decodeUtf8(chunk: Buffer | null): Generator<string> {
    const bytes =
      chunk && this.carried.length === 0
        ? chunk
        : Buffer.concat([this.carried, chunk ?? Buffer.alloc(0)]);
    const whole = bytes.subarray(0, chunk ? wholeCharacters(bytes) : bytes.length);
    this.carried = bytes.subarray(whole.length);
    if (isUtf8(whole)) {
      if (isAscii(whole)) return yield whole.toString();
      this.chosen ??= "UTF-8";
      // Beyond ASCII, this takes half the time of `toString`.
      return yield transcode(whole, "utf8", "utf16le").toString("utf16le");
    }
    const readings = this.chosen || isMostlyUtf8(whole) ? [] : rankEncodings(bytes);
    if (readings[0]) {
      this.choose(readings[0].encoding);
      this.doubt = doubtAbout(readings);
      this.guessed = true;
      return yield* this.decode(bytes);
    }
    const lines = whole.toString("latin1").split(/(?<=[\r\n])/);
    const fault = lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
    yield Buffer.from(lines.slice(0, fault).join(""), "latin1").toString();
    throw new UnreadableBytes(`this is not UTF-8 text. ${HINT}`);
  }
}

/** Detects UTF-16 with no byte order mark, in which Latin letters have every other byte zero. */
function unmarkedUtf16(head: string): string | undefined {
  if (/^(?:[^\0]\0){3}/.test(head)) return "UTF-16LE";
  return /^(?:\0[^\0]){3}/.test(head) ? "UTF-16BE" : undefined;
}

/** The length of `bytes` without a last UTF-8 character that may be incomplete. */
function wholeCharacters(bytes: Buffer): number {
  for (let i = bytes.length - 1; i >= Math.max(0, bytes.length - 3); i--) {
    if (bytes[i]! < 0x80) break;
    if (bytes[i]! >= 0xc0) return i;
  }
  return bytes.length;
}

/** The characters beyond ASCII, when bytes are read as UTF-8. */
function wideIn(bytes: Buffer): string[] {
  return bytes.toString().match(/[^\0-\x7f]/gu) ?? [];
}

/** Whether some lines are UTF-8, so that the others are a fault and not another encoding. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const lines = bytes
    .toString("latin1")
    .split(/[\r\n]/)
    .filter((line) => /[\x80-\xff]/.test(line));
  return lines.filter((line) => isUtf8(Buffer.from(line, "latin1"))).length * 4 >= lines.length;
}
