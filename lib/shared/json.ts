const LONG_NUMBER = Symbol.for("rowseek.long-number");

/** A JSON number with more digits than a JavaScript number holds. */
export class LongNumber {
  readonly [LONG_NUMBER] = true;

  constructor(readonly digits: string) {}

  /** The server and the routes are bundled apart, so each has its own copy of this class. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && LONG_NUMBER in value;
  }
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const MARK = "\u0000rowseek:number";

/** Like JSON.parse, but long numbers, which JSON columns may hold, keep their digits. */
export function parseExact(text: string): unknown {
  let marked = false;
  const safe = text.replace(STRING_OR_NUMBER, (token) => {
    if (token[0] === '"' || fits(token)) return token;
    marked = true;
    return JSON.stringify({ [MARK]: token });
  });
  if (!marked) return JSON.parse(text);
  return JSON.parse(safe, (_, value: Record<string, string> | null) =>
    value?.[MARK] ? new LongNumber(value[MARK]) : value,
  );
}

/** Whether a JavaScript number keeps this JSON number's digits. */
function fits(token: string): boolean {
  const number = Number(token);
  return (
    Number.isFinite(number) && (token.length < 16 || String(number) === token || /e/i.test(token))
  );
}

/**
 * Like JSON.stringify, but a `LongNumber` keeps its digits. It writes one line, unless `indent` gives the indentation
 * that this value starts at.
 */
export function stringifyExact(value: unknown, indent?: string): string {
  if (value instanceof LongNumber) return value.digits;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const inner = indent === undefined ? undefined : `${indent}  `;
  const isList = Array.isArray(value);
  const members = Object.entries(value).map(
    ([name, member]) => (isList ? "" : `${JSON.stringify(name)}: `) + stringifyExact(member, inner),
  );
  const content =
    inner && members.length > 0
      ? `\n${inner}${members.join(`,\n${inner}`)}\n${indent}`
      : members.join(", ");
  return isList ? `[${content}]` : `{${content}}`;
}
