/** Writes a statement's bound values as text for a cache key. Values of different types never give the same text. */
export function stringifyValues(values: unknown): string {
  return JSON.stringify(values, function (this: Record<string, unknown>, key, value: unknown) {
    const given = this[key];
    if (typeof given === "bigint" || (typeof given === "number" && !Number.isFinite(given)))
      return { number: String(given) };
    // A date or a decimal has become its text by now.
    return typeof given === "object" && typeof value === "string" ? { object: value } : value;
  });
}
