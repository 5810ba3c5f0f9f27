export function formatNumber(number: number): string {
  return number.toLocaleString("en");
}

/** Writes a count with its noun: "1 row", or "1,200 rows". */
export function amount(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${count === 1 ? noun : plural}`;
}
