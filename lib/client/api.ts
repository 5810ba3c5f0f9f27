/** The browser's calls to the public API. */
import { parseExact } from "../json";
import { defaultName } from "../renaming";
import { renamed } from "../site";
import { linkTo, type ListPage } from "./list-page";
import { apiPath } from "./paths";
import type { SearchInfo } from "./search";

export type Values = Record<string, unknown>;

export interface ColumnInfo {
  name: string;
  type: string;
  nullable: boolean;
  sortable: boolean;
}

export interface KeyInfo {
  table: string;
  columns: string[];
  referenced_columns: string[];
}

export interface TableEntry {
  name: string;
  kind: string;
}

export interface IndexBuild {
  columns: string[];
  progress: number;
}

export interface TableInfo extends TableEntry {
  paging: "keyset" | "offset";
  columns: ColumnInfo[];
  key: string[];
  indexes: { columns: string[] }[];
  /** Only imported tables have it. */
  indexing?: IndexBuild[];
  /** The order when a request has no sort, if the config gives one. */
  sort?: string;
  search: SearchInfo;
  foreign_keys: KeyInfo[];
  referenced_by: KeyInfo[];
}

/** A response, unparsed. The server hands over what it rendered from in this form too. */
export interface RawResponse {
  status: number;
  body: string;
  link: string;
}

export interface Row {
  values: Values;
  /** Opens a page at this row. */
  cursor: string;
  /** The columns whose values are only a beginning. */
  cut: string[];
}

/** Its links are query strings. */
export interface RowsPage extends ListPage<Row> {
  indexed: boolean;
  advice: string | undefined;
  /** Whether the rows come by relevance. */
  ranked: boolean;
  /** Whether they end here only because a search engine gives no more. */
  cutOff: boolean;
}

export interface Landmark {
  row: number;
  cursor: string;
}

export interface Count {
  count: number;
  counted_at: string;
  at_least?: boolean;
}

interface Problem {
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

export async function fetchPage(
  name: string,
  search: string,
  signal?: AbortSignal,
): Promise<RowsPage> {
  return parsePage(await toRaw(await get(apiPath(name, "rows", search), signal)));
}

export async function fetchData<T>(path: string, signal: AbortSignal): Promise<T> {
  return parseData<T>(await toRaw(await get(path, signal)));
}

/** Reads the stream of landmarks to its count. `onProgress` hears of the rows passed so far. */
export async function fetchLandmarks(
  name: string,
  search: string,
  signal: AbortSignal,
  onProgress: (rows: number) => void,
): Promise<Count & { landmarks: Landmark[] }> {
  const response = await get(apiPath(name, "landmarks", search), signal);
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  const landmarks: Landmark[] = [];
  for (let rest = ""; ;) {
    const { done, value } = await reader
      .read()
      .catch(() => ({ done: true as const, value: undefined }));
    if (done) throw new Error("The count was cut off.");
    const lines = (rest + value).split("\n");
    rest = lines.pop()!;
    for (const line of lines.map(
      (text) => JSON.parse(text) as Landmark | Count | { error: Problem },
    )) {
      if ("error" in line) throw new ApiError(line.error);
      if ("count" in line) return { ...line, landmarks };
      landmarks.push(line);
    }
    onProgress(landmarks.at(-1)?.row ?? 0);
  }
}

/** Throws if a download would be refused. */
export async function checkDownload(path: string, signal: AbortSignal): Promise<true> {
  await (await get(path, signal)).body?.cancel();
  return true;
}

export async function toRaw(response: Response): Promise<RawResponse> {
  return {
    status: response.status,
    body: await response.text(),
    link: response.headers.get("link") ?? "",
  };
}

async function get(path: string, signal: AbortSignal | undefined): Promise<Response> {
  const response = await fetch(path, { signal }).catch((error: unknown) => {
    throw signal?.aborted ? error : new Error("Rowseek is not answering.");
  });
  if (!response.ok) throw errorOf(await toRaw(response));
  return response;
}
