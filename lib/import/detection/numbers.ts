/** Columns of numbers, with either decimal mark and any thousands separator. */
import { isInt64 } from "@/lib/shared/int64";
import { cite, exampleOf } from "../messages";
import {
  DECIMAL_MARKS,
  type Conventions,
  type DecimalMark,
  type Example,
  type Reading,
  type ReadOptions,
  type TypeGuess,
} from "../types";

const SHORT_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;
const SHORT_DECIMAL = /^-?(?:0|[1-9]\d{0,7})\.\d{1,7}$/;

/**
 * Builds the pattern of a number with these marks. A leading zero makes it a code instead. Groups may be Indian:
 * 12,34,567.
 */
function patternFor(mark: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${group} '’\xa0\u202f\u2009])\d{3}(?:\3\d{3})*`;
  const indian = group === "," ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : "";
  return new RegExp(
    String.raw`^([-+−]?)(?=[${mark}]?\d)(0|[1-9]\d*|${grouped}${indian})?(?:[${mark}](\d+))?([eE][-+]?\d{1,3})?$`,
  );
}

const PATTERNS = { point: patternFor(".", ","), comma: patternFor(",", ".") };

/** Accounts write a loss as `(12)` or `12-`. */
const LOSS = /^\((\d.*)\)$|^(\d.*)-$/;

/** The number in JavaScript's spelling. */
function respell(text: string, mark: DecimalMark): string | null {
  const found = PATTERNS[mark].exec(text.replace(LOSS, "-$1$2"));
  if (!found) return null;
  const [, sign, whole = "0", , fraction, exponent = ""] = found;
  return `${sign && sign !== "+" ? "-" : ""}${whole.replace(/\D/g, "")}${fraction ? `.${fraction}` : ""}${exponent}`;
}

const isInteger = (number: string): boolean => !/[.e]/i.test(number);

/** Programs that hold every number as a float write 12 as `12.0`. */
const withoutZeros = (number: string): string => number.replace(/\.0+$/, "");

/** Whether these digits are a spelling of a double. */
function fitsReal(number: string): boolean {
  if (isInteger(number)) return Number.isSafeInteger(Number(number));
  const digits = (text: string): string => text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  const [value, written] = [Number(number), digits(number)];
  if (number.length >= 400 || !Number.isFinite(value)) return false;
  // Programs print a double with 17 digits or more, which say no more than its shortest spelling does.
  const length = number.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;
  return (
    written === digits(String(value)) ||
    (length >= 16 && length <= 100 && written === digits(value.toPrecision(length)))
  );
}

/** A JSON number as it can be stored whole: as an integer, a real, or failing those as text. */
export function exactly(number: string): bigint | number | string {
  if (isInteger(number)) return isInt64(number) ? BigInt(number) : number;
  return fitsReal(number) ? Number(number) : number;
}

/** What a column would be under one decimal mark. */
interface Candidate {
  mark: DecimalMark;
  /** Whether any cell is written with a fraction, and whether any fraction is more than zeros. */
  fractions: boolean;
  real: boolean;
  beyondInteger?: Example;
  beyondReal?: Example;
}

export class NumberGuess implements TypeGuess {
  readonly kind = "numbers";
  private candidates: Candidate[];
  /** The first cell with a point or a comma, and the first that is not in JavaScript's spelling. */
  private marked: Example | undefined;
  private dressed: Example | undefined;
  /** `+4930123` may be a telephone number and `12E3` a code, unless other cells are plainly quantities. */
  private doubtful: Example | undefined;
  private loss: Example | undefined;
  /** The first with more digits than its double needs. */
  private padded: Example | undefined;
  private negative = false;
  private bare = false;
  /** The pattern of digits, such as `ddd ddd ddd`, for as long as every cell has the same one. */
  private shape: string | null | undefined;

  constructor(private readonly json = false) {
    this.candidates = DECIMAL_MARKS.slice(0, json ? 1 : 2).map((mark) => ({
      mark,
      fractions: false,
      real: false,
    }));
  }

  add(text: string, line: number): boolean {
    if (text[0] === "-") this.negative = true;
    if (SHORT_INTEGER.test(text)) {
      this.shape = null;
      return (this.bare = true);
    }
    const [first, second] = this.candidates;
    if (!second && first!.mark === "point" && first!.real && SHORT_DECIMAL.test(text)) return true;

    const left = this.candidates.filter((candidate) => {
      const number = respell(text, candidate.mark);
      if (number === null) return false;
      if (!isInteger(number)) candidate.fractions = true;
      const whole = this.json ? number : withoutZeros(number);
      if (!isInteger(whole)) candidate.real = true;
      else if (!isInt64(whole)) candidate.beyondInteger ??= exampleOf(text, line);
      if (number.length > 15 || /e/i.test(number)) {
        if (!fitsReal(number)) candidate.beyondReal ??= exampleOf(text, line);
        else if (
          !this.padded &&
          /\.\d*[1-9]$/.test(number) &&
          String(Number(number)).length < number.length - 2
        )
          this.padded = exampleOf(text, line);
      }
      return true;
    });
    if (left.length === 0) return false;
    this.candidates = left;
    if (!this.marked && /[.,]/.test(text)) this.marked = exampleOf(text, line);
    if (!this.dressed && !/^-?\d*\.?\d*(e.*)?$/i.test(text)) this.dressed = exampleOf(text, line);
    if (!this.doubtful && /^\+|^\d+e\d/i.test(text)) this.doubtful = exampleOf(text, line);
    if (!this.loss && LOSS.test(text)) this.loss = exampleOf(text, line);
    if (this.shape !== null) {
      const shape = text.replace(/\d/g, "d");
      this.shape = (this.shape ?? shape) === shape ? shape : null;
    }
    return true;
  }

  proves(): Conventions {
    const [first, second] = this.candidates;
    return second || this.mayBeCodes ? {} : { decimal: first!.mark };
  }

  settle(options: ReadOptions, conventions: Conventions, delimiter: string | null): Reading {
    const { marked, doubtful, dressed, loss } = this;
    const asText = (note: string): Reading => ({ type: "text", note });
    if (this.mayBeCodes && !options.decimal)
      return asText(
        `${cite((dressed ?? marked)!)} could be a number or a code; --decimal point or comma makes it a number`,
      );
    const mark = options.decimal ?? conventions.decimal ?? this.usualMark(delimiter);
    const chosen =
      this.candidates.length === 1 || !marked
        ? this.candidates[0]
        : this.candidates.find((candidate) => candidate.mark === mark);
    if (!chosen)
      return asText(
        `${cite(marked!)} could be a fraction or thousands; settle it with --decimal point or --decimal comma`,
      );
    if (doubtful && !this.json && !this.negative && !marked)
      return asText(`${cite(doubtful)} may be a code`);
    if (loss && !marked && !this.bare) return asText(`${cite(loss)} may be a code`);
    const beyond = chosen.real ? chosen.beyondReal : chosen.beyondInteger;
    if (beyond) return asText(`a number could not keep every digit of ${cite(beyond)}`);

    const zeros = chosen.fractions && !chosen.real;
    const example = loss ?? (chosen.mark === "comma" || zeros ? marked : dressed);
    const respelled = (text: string): string => respell(text, chosen.mark)!;
    const spelled = zeros
      ? (text: string) => withoutZeros(respelled(text))
      : example
        ? respelled
        : (text: string) => text;
    const shown = example ?? this.padded;
    const isGuess = marked && this.candidates.length > 1 && !options.decimal && !this.json;
    const other = chosen.mark === "comma" ? "point" : "comma";
    const doubt = isGuess ? `, by the rest of the file; --decimal ${other} reads it otherwise` : "";
    const note =
      shown &&
      `${cite(shown)} is read as ${example ? spelled(shown.text) : Number(shown.text)}${doubt}`;
    if (chosen.real) return { type: "real", note, convert: (text) => Number(spelled(text)) };
    return {
      type: "integer",
      isWide: !!chosen.beyondReal,
      note,
      convert: (text) => (text.length > 15 ? BigInt : Number)(spelled(text)),
    };
  }

  /** Telephone numbers and IP addresses are grouped too, but all alike. */
  private get mayBeCodes(): boolean {
    return /^d+( ddd){2,}$|^d+(\.ddd){3}$/.test(this.shape ?? "");
  }

  /**
   * Picks a decimal mark when every cell is like `1.234` or `1,234`. A semicolon delimiter suggests commas, but proves
   * nothing.
   */
  private usualMark(delimiter: string | null): DecimalMark | undefined {
    if (delimiter === ";") return undefined;
    const [point] = this.candidates;
    return point!.fractions || (delimiter === "," && this.bare) ? "point" : undefined;
  }
}
