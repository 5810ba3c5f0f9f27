/** Arithmetic on keys as `renderValue` writes them. It only steers a search; the database does the comparing. */
import type { Value } from "@/lib/paging/condition";

const isNumber = (value: Value): boolean => value[0] === "i" || value[0] === "r";

/** A value about halfway, and if possible from `low` up to but not including `high`. */
export function midpoint(low: Value, high: Value, ignoreCase: boolean): Value {
  if (low[0] === "i" && high[0] === "i")
    return `i${(BigInt(low.slice(1)) + BigInt(high.slice(1))) >> 1n}`;
  if (isNumber(low) && isNumber(high)) {
    const middle = Number(low.slice(1)) / 2 + Number(high.slice(1)) / 2;
    return Number.isFinite(middle) ? `r${middle}` : low;
  }
  // Numbers sort before text, and text before blobs.
  if (isNumber(low)) return "r9e999";
  if (low[0] !== high[0]) return "xFFFFFFFF";
  const [a, b] = [bytesOf(low, ignoreCase), bytesOf(high, ignoreCase)];
  const at = b.findIndex((byte, i) => byte !== a[i]);
  if (at < 0) return low;
  const middle = Buffer.from([...b.subarray(0, at), ((a[at] ?? 0) + b[at]!) >> 1, 0xff, 0xff]);
  return low[0] + middle.toString("hex");
}

function bytesOf(value: Value, ignoreCase: boolean): Uint8Array {
  const bytes = Buffer.from(value.slice(1), "hex");
  return ignoreCase && value[0] === "x"
    ? bytes.map((byte) => (byte >= 65 && byte <= 90 ? byte + 32 : byte))
    : bytes;
}

/** Bytes past this many say nothing of distance. */
const MEASURED_BYTES = 100;

/** Measures the distance between keys. Text is read as a number whose digits are the bytes seen at each position. */
export class Ruler {
  private readonly alphabets: number[][] = [];

  constructor(private readonly ignoreCase: boolean) {}

  note(value: Value | null): void {
    if (value === null || isNumber(value)) return;
    bytesOf(value, this.ignoreCase)
      .subarray(0, MEASURED_BYTES)
      .forEach((byte, i) => {
        const alphabet = (this.alphabets[i] ??= []);
        if (!alphabet.includes(byte)) this.alphabets[i] = [...alphabet, byte].sort((a, b) => a - b);
      });
  }

  /** Returns the distance between two keys that have both been noted, or NaN if their storage classes differ. */
  distance(low: Value, high: Value): number {
    if (low[0] === "i" && high[0] === "i")
      return Number(BigInt(high.slice(1)) - BigInt(low.slice(1)));
    if (isNumber(low) && isNumber(high)) return Number(high.slice(1)) - Number(low.slice(1));
    if (low[0] !== high[0]) return NaN;
    const [a, b] = [bytesOf(low, this.ignoreCase), bytesOf(high, this.ignoreCase)];
    let [sum, unit] = [0, 1];
    this.alphabets.forEach((alphabet, i) => {
      unit /= alphabet.length;
      sum += unit * (Math.max(alphabet.indexOf(b[i]!), 0) - Math.max(alphabet.indexOf(a[i]!), 0));
    });
    return sum;
  }
}
