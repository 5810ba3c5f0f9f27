/** How an export writes CSV. */

/**
 * Matches text that a spreadsheet would run as a formula: it begins with a sign, plain or full-width, or with a control
 * character that spreadsheets skip. A negative number is no formula.
 */
const FORMULA = /^(?!-[0-9]*\.?[0-9]*$) *[-=+@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20]/;

export function isFormula(text: string): boolean {
  return FORMULA.test(text);
}

/** Whether text that begins with this byte of UTF-8 is surely no formula. */
export function isPlainStart(byte: number): boolean {
  return byte >= 0x30 && byte !== 0x3d && byte !== 0x40 && byte !== 0xef;
}

/** Writes one text cell. Empty text is quoted, which sets it apart from NULL. */
export function csvText(text: string, escapeFormulas: boolean): string {
  const safe = escapeFormulas && isFormula(text) ? `'${text}` : text;
  return safe === "" || /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const LINE_ENDS = { csv: "\r\n", ndjson: "\n" } as const;
