import { useEffect, useState } from "react";
import { formatColumnName } from "@/lib/schema/names";
import { followLinks } from "../api/follow-links";
import { fetchPage } from "../api/requests";
import type { RowsPage, TableInfo } from "../api/types";
import { change, isPaged, listOf, valueOf, withPlace } from "../url-state/query-string";
import type { List } from "./use-list";
import type { UrlState } from "./use-url-state";

/** What is known of the rows that have come since Follow was turned on. */
export interface Arrivals {
  /** Whether they come at the top. It is missing until the server has said. */
  newestFirst?: boolean;
  /** How many the grid has yet to read, and the cursors of the latest of those. */
  unseen: number;
  cursors: string[];
  /** The cursors of the rows that were brought in a moment ago. */
  fresh: ReadonlySet<string>;
  heldBack?: boolean;
  warning?: string;
  /** The failure that it is retrying after. */
  error?: Error | null;
}

export interface Follow extends Arrivals {
  /** Says that the grid is reading the new rows now. */
  take(): void;
  /** Opens the list anew at its newest rows. */
  show(): void;
}

const NONE: Arrivals = { unseen: 0, cursors: [], fresh: new Set() };
/** Rows that are held back are reported only when a wait ends, so it is kept short. */
const WAIT_SECONDS = 5;
const ROWS_A_REQUEST = 1000;
const BUDGET_MS = 300;
const FRESH_MS = 2500;

export function canFollow({ paging }: TableInfo, queryString: string, { page }: List): boolean {
  return (
    paging === "keyset" &&
    !isPaged(queryString) &&
    !page?.ranked &&
    valueOf(queryString, "until") === null
  );
}

/** Listens for a list's new rows, if the address says to. It reads only their cursors, and leaves the rows to the grid. */
export function useFollow(
  table: TableInfo,
  { queryString, current, amend }: UrlState,
  list: List,
): Follow | undefined {
  const isOn = valueOf(queryString, "follow") === "true" && canFollow(table, queryString, list);
  const { name, columns } = table;
  const followed = change(listOf(queryString), {
    follow: "true",
    fields: formatColumnName(columns[0]!.name),
    truncate: 1,
  });
  const key = isOn ? followed : undefined;
  const [state, setState] = useState({ key, ...NONE });
  if (state.key !== key) setState({ key, ...NONE });

  useEffect(() => {
    if (key === undefined) return;
    const update = (changes: (now: Arrivals) => Partial<Arrivals>): void =>
      setState((now) => ({ ...now, ...changes(now) }));
    const opening = change(key, { limit: 1, budget_ms: 0 });
    let step: "top" | "end" | "new" = "top";
    let newestFirst = false;

    // The first page shows at which end new rows come. If that is the other end, the last page links to them.
    function take({ rows, prev, next, following }: RowsPage): string {
      const { atTop, heldBack, warning } = following!;
      if (step === "top" && !atTop) {
        step = "end";
        return change(opening, { percent: 100 });
      }
      newestFirst ||= atTop;
      const isNew = step === "new";
      const cursors = isNew ? rows.map(({ cursor }) => cursor) : [];
      step = "new";
      update((now) => ({
        newestFirst,
        heldBack,
        // The first page of a descending order also tells a script which link to follow.
        warning: isNew ? warning : undefined,
        unseen: now.unseen + cursors.length,
        cursors: [...now.cursors, ...cursors].slice(-ROWS_A_REQUEST),
      }));
      const wanted = { limit: ROWS_A_REQUEST, include_cursors: "true", budget_ms: BUDGET_MS };
      return change((newestFirst ? prev : next)!, { ...wanted, wait: isNew ? WAIT_SECONDS : 0 });
    }

    const stop = new AbortController();
    const load = (link: string, signal: AbortSignal): Promise<RowsPage> =>
      fetchPage(name, link, signal);
    void followLinks(
      opening,
      { load, take, report: (error) => update(() => ({ error })) },
      stop.signal,
    );
    return () => stop.abort();
  }, [name, key]);

  useEffect(() => {
    if (state.fresh.size === 0) return;
    const timer = setTimeout(() => setState((now) => ({ ...now, fresh: NONE.fresh })), FRESH_MS);
    return () => clearTimeout(timer);
  }, [state.fresh]);

  const take = (): void =>
    setState((now) => ({
      ...now,
      unseen: 0,
      cursors: [],
      fresh: new Set([...now.fresh, ...now.cursors].slice(-ROWS_A_REQUEST)),
    }));
  function show(): void {
    take();
    list.distrustCache();
    amend(withPlace(current(), state.newestFirst ? {} : { percent: 100 }));
  }
  return isOn ? { ...state, take, show } : undefined;
}
