/** How an export spells CSV. PostgreSQL's COPY writes the same. */

/**
 * Text that a spreadsheet would take for a formula: it begins with a sign, plain or full-width, or with a
 * control character that is passed over. A negative number is no formula. Both JavaScript and PostgreSQL
 * read this pattern.
 */
export const FORMULA = String.raw`^(?!-[0-9]*\.?[0-9]*$) *[-=+@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20]`;

const IS_FORMULA = new RegExp(FORMULA);

/** Empty text is quoted, which sets it apart from NULL. */
export function csvText(text: string, guard: boolean): string {
  const safe = guard && IS_FORMULA.test(text) ? `'${text}` : text;
  return safe === "" || /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const LINE_ENDS = { csv: "\r\n", ndjson: "\n" } as const;
