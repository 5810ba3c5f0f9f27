/** The browser's calls to the public API. */
import LinkHeader from "http-link-header";
import { parseExact } from "./json";

export type Row = Record<string, unknown>;

export interface ColumnInfo {
  name: string;
  type: string;
  sortable: boolean;
}

/** A response from `rows`, unparsed. The server hands over the first page in this form too. */
export interface RawPage {
  body: string;
  link: string;
}

export interface RowsPage {
  rows: Row[];
  /** The query string of the next page. */
  next: string | null;
  hasPrev: boolean;
  indexed: boolean;
}

export interface Count {
  count: number;
  counted_at: string;
}

export function tablePath(name: string): string {
  return `/tables/${encodeURIComponent(name)}`;
}

export function apiPath(name: string, route: "rows" | "count", search: string): string {
  return `/api${tablePath(name)}/${route}${search && `?${search}`}`;
}

export function parsePage({ body, link }: RawPage): RowsPage {
  const { data, meta } = parseExact(body) as { data: Row[]; meta: { indexed: boolean } };
  const links = LinkHeader.parse(link);
  // Only the query is kept: behind a tunnel or a proxy, the link's origin may not be the one this page has.
  const next = links.rel("next")[0]?.uri.split("?")[1] ?? null;
  return { rows: data, next, hasPrev: links.has("rel", "prev"), indexed: meta.indexed };
}

export async function fetchPage(
  name: string,
  search: string,
  signal: AbortSignal,
): Promise<RowsPage> {
  const response = await get(apiPath(name, "rows", search), signal);
  return parsePage({ body: await response.text(), link: response.headers.get("link") ?? "" });
}

export async function fetchCount(
  name: string,
  search: string,
  signal: AbortSignal,
): Promise<Count> {
  const response = await get(apiPath(name, "count", search), signal);
  return ((await response.json()) as { data: Count }).data;
}

async function get(path: string, signal: AbortSignal): Promise<Response> {
  const response = await fetch(path, { signal }).catch((error: unknown) => {
    throw signal.aborted ? error : new Error("Rowseek is not answering.");
  });
  if (response.ok) return response;
  const problem = (await response.json().catch(() => ({}))) as {
    detail?: string;
    meta?: { advice?: string };
  };
  const detail = problem.detail ?? `The server answered ${response.status}.`;
  throw new Error([detail, problem.meta?.advice].filter(Boolean).join(" "));
}
