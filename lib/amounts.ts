export function formatNumber(number: number): string {
  return number.toLocaleString("en");
}

export function amount(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}
