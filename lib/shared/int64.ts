/** Whether text is a whole number that a database's largest integer type holds. */
export function isInt64(text: string): boolean {
  if (/^[+-]?\d{1,18}$/.test(text)) return true;
  return /^[+-]?0*\d{19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
}
