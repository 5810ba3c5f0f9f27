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

/** On one line, unless `indent` is given: the indentation that this value starts at. */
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
