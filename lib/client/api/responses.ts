/** Reads the API's responses, whether the browser or the server asked. */

import { parseExact } from "@/lib/shared/json";
import { renameParameters } from "@/lib/shared/site";
import { defaultName } from "@/lib/shared/wire-names";
import { linkTo } from "./list-page";
import type { Row, RowsPage, Values } from "./types";

/** A response, unparsed. The server hands over what it rendered from in this form too. */
export interface RawResponse {
  status: number;
  body: string;
  link: string;
}

export interface Problem {
  status?: number;
  detail?: string;
  parameter?: string;
  value?: string;
  position?: number;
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

/** Whether asking again could get another answer. A sign-in that has run out can be renewed in another tab. */
export function mayPass(error: Error | null): boolean {
  const status = error instanceof ApiError ? error.problem.status : undefined;
  return status === undefined || ![400, 410, 414, 422].includes(status);
}

/** Whether Rowseek or its database is away, as during a restart. */
export function isOutage(error: Error | null): boolean {
  return error instanceof ApiError ? [502, 503].includes(error.problem.status!) : error !== null;
}

export function isTimeout(error: Error | null): boolean {
  return error instanceof ApiError && error.problem.status === 504;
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
      as_of?: string;
      scanned?: number;
      at_top?: boolean;
      held_back?: boolean;
      follow_warning?: string;
      search?: { ranked: boolean; cut_off: boolean };
      cursors?: string[];
      labels?: Record<string, Values>;
      truncated?: { row: number; column: string }[];
    };
  };
  const rows = data.map((values, i): Row => ({
    values,
    cursor: meta.cursors?.[i] ?? "",
    truncated: [],
    labels: meta.labels && labelsOf(values, meta.labels),
  }));
  for (const { row, column } of meta.truncated ?? []) rows[row]!.truncated.push(column);
  // Only the query is kept: behind a tunnel or a proxy, the link's origin may not be the one this page has.
  const queryOf = (rel: string): string | null => {
    const queryString = linkTo(rel, link, { links })?.split("?")[1];
    return queryString === undefined ? null : renameParameters(queryString, defaultName);
  };
  return {
    rows,
    prev: queryOf("prev"),
    next: queryOf("next"),
    indexed: meta.indexed,
    advice: meta.advice,
    readAt: meta.as_of,
    scanned: meta.scanned,
    ranked: !!meta.search?.ranked,
    cutOff: !!meta.search?.cut_off,
    following:
      meta.held_back === undefined
        ? undefined
        : { atTop: !!meta.at_top, heldBack: meta.held_back, warning: meta.follow_warning },
  };
}

function labelsOf(values: Values, labels: Record<string, Values>): Record<string, string> {
  const found = Object.entries(labels).flatMap(([column, names]) => {
    const value = values[column];
    const text = typeof value === "object" ? JSON.stringify(value) : String(value);
    return value !== null && Object.hasOwn(names, text) ? [[column, String(names[text])]] : [];
  });
  return Object.fromEntries(found);
}

export async function toRaw(response: Response): Promise<RawResponse> {
  return {
    status: response.status,
    body: await response.text(),
    link: response.headers.get("link") ?? "",
  };
}
