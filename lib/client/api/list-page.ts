import LinkHeader from "http-link-header";

export interface ListPage<Row> {
  rows: Row[];
  /** Where the pages on each side are, if there are any. */
  prev: string | null;
  next: string | null;
  /** Set on the last page for now of a list that has no end. */
  caughtUp?: boolean;
}

/** Finds a link in the Link header, else in the body. After a very long query the header may lack it. */
export function linkTo(rel: string, header: string, body: unknown): string | null {
  const inBody = (body as { links?: Record<string, unknown> } | null)?.links?.[rel];
  return LinkHeader.parse(header).rel(rel)[0]?.uri ?? (typeof inBody === "string" ? inBody : null);
}

/** Fetches a page of any API with Link headers. The rows are the body, else its `data`, else its first array. */
export async function fetchLinkedPage<Row>(
  url: string,
  init?: RequestInit,
): Promise<ListPage<Row>> {
  const response = await fetch(url, init);
  const body: unknown = await response.json().catch((error: unknown) => {
    if (response.ok) throw error;
  });
  const members = Object(body) as Record<string, unknown>;
  if (!response.ok) {
    const detail =
      typeof members.detail === "string"
        ? members.detail
        : `The server answered ${response.status}.`;
    throw new Error(detail, { cause: response });
  }
  const rows = [body, members.data, ...Object.values(members)].find(Array.isArray);
  if (!rows) throw new Error("The answer holds no list.", { cause: response });
  const caughtUp = (members.meta as { caught_up?: unknown } | null)?.caught_up === true;
  const link = (rel: string): string | null => {
    const found = linkTo(rel, response.headers.get("link") ?? "", body);
    return found && new URL(found, response.url || url).href;
  };
  return {
    rows,
    prev: link("prev") ?? link("previous"),
    next: link("next"),
    ...(caughtUp && { caughtUp }),
  };
}
