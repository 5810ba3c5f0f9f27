/** A page's parameters, as Next.js gives them. */
export type SearchParams = Record<string, string | string[]>;

export function queryStringOf(params: SearchParams): string {
  const pairs = Object.entries(params).flatMap(([key, values]) =>
    [values].flat().map((value) => [key, value]),
  );
  return new URLSearchParams(pairs).toString();
}
