/** A JSON number with more digits than a JavaScript number holds. */
export class LongNumber {
  constructor(readonly digits: string) {}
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

function fits(token: string): boolean {
  const number = Number(token);
  return (
    Number.isFinite(number) && (token.length < 16 || String(number) === token || /e/i.test(token))
  );
}

export function stringifyExact(value: unknown): string {
  if (value instanceof LongNumber) return value.digits;
  if (Array.isArray(value)) return `[${value.map(stringifyExact).join(", ")}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const members = Object.entries(value).map(
    ([name, member]) => `${JSON.stringify(name)}: ${stringifyExact(member)}`,
  );
  return `{${members.join(", ")}}`;
}
