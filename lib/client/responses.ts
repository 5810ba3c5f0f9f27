/** Reads the API's responses, whether the browser or the server asked. */

import { parseExact } from "../json";
import { defaultName } from "../renaming";
import { renamed } from "../site";
import { linkTo } from "./list-page";
import type { Row, RowsPage, Values } from "./shapes";

/** A response, unparsed. The server hands over what it rendered from in this form too. */
export interface RawResponse {
  status: number;
  body: string;
  link: string;
}

export interface Problem {
  status?: number;
  detail?: string;
  meta?: { advice?: string };
}

export class ApiError extends Error {
  readonly advice: string | undefined;

  constructor(readonly problem: Problem) {
    super(
      problem.detail?.replace("in meta.advice", "below") ??
        `The server answered ${problem.status}.`,
    );
    this.advice = problem.meta?.advice;
  }
}

export function errorOf({ status, body }: RawResponse): ApiError {
  try {
    return new ApiError({ status, ...(JSON.parse(body) as Problem) });
  } catch {
    return new ApiError({ status });
  }
}

export function parseData<T>({ body }: RawResponse): T {
  return (parseExact(body) as { data: T }).data;
}

export function parsePage({ body, link }: RawResponse): RowsPage {
  const { data, links, meta } = parseExact(body) as {
    data: Values[];
    links: Record<string, string | null>;
    meta: {
      indexed: boolean;
      advice?: string;
      search?: { ranked: boolean; cut_off: boolean };
      cursors?: string[];
      truncated?: { row: number; column: string }[];
    };
  };
  const rows = data.map((values, i): Row => ({ values, cursor: meta.cursors?.[i] ?? "", cut: [] }));
  for (const { row, column } of meta.truncated ?? []) rows[row]!.cut.push(column);
  // Only the query is kept: behind a tunnel or a proxy, the link's origin may not be the one this page has.
  const queryOf = (rel: string): string | null => {
    const search = linkTo(rel, link, { links })?.split("?")[1];
    return search === undefined ? null : renamed(search, defaultName);
  };
  return {
    rows,
    prev: queryOf("prev"),
    next: queryOf("next"),
    indexed: meta.indexed,
    advice: meta.advice,
    ranked: !!meta.search?.ranked,
    cutOff: !!meta.search?.cut_off,
  };
}

export async function toRaw(response: Response): Promise<RawResponse> {
  return {
    status: response.status,
    body: await response.text(),
    link: response.headers.get("link") ?? "",
  };
}
