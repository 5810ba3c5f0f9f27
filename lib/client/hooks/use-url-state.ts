import { useCallback, useEffect, useRef, useState, useSyncExternalStore } from "react";
import { ScrollSession } from "../scroll/session";
import { withPlace } from "../url-state/query-string";

/** The row at the top of the grid. */
export interface ScrollSpot {
  cursor: string;
  number: number | undefined;
  /** How far the grid is scrolled past that row's upper edge. */
  pixels: number;
}

export interface UrlState {
  /** The query string as it was when the scroll session began. The one in the address bar changes with scrolling. */
  queryString: string;
  session: ScrollSession;
  /** How far past its top row the grid was scrolled when this history entry was left. */
  pixels: number;
  /** The query string now, with the place on screen. */
  current(): string;
  /** Goes to another query string, as a new step in the history. `sure` says that its `at` is right. */
  go(queryString: string, sure?: boolean): void;
  /** Goes to another query string, in place of this step in the history. */
  amend(queryString: string): void;
  /**
   * Records the row at the top of the grid. It reaches the address bar after a pause, or before anything is clicked.
   */
  rest(spot: ScrollSpot, step?: boolean): void;
}

/** Safari allows a page about three changes to its history a second. */
const PAUSE_MS = 350;

function write(method: "pushState" | "replaceState", queryString: string, pixels = 0): void {
  const readable = queryString.replace(/%(5B|5D|2C|3A)/g, decodeURIComponent);
  window.history[method]({ pixels }, "", window.location.pathname + (readable && `?${readable}`));
}

/** Keeps a table's view in the URL. `opened` is the query string that the server rendered. */
export function useUrlState(opened: string): UrlState {
  const [{ queryString, session }, setState] = useState(() => ({
    queryString: opened,
    session: new ScrollSession(0, opened),
  }));
  const pending = useRef<{ queryString: string; pixels: number; timer: number }>(undefined);

  const flush = useCallback((keep: boolean) => {
    const waiting = pending.current;
    pending.current = undefined;
    window.clearTimeout(waiting?.timer);
    if (waiting && keep) write("replaceState", waiting.queryString, waiting.pixels);
  }, []);
  const begin = useCallback((next: string, sure?: boolean) => {
    setState((last) => ({
      queryString: next,
      session: new ScrollSession(last.session.id + 1, next, sure),
    }));
  }, []);

  useEffect(() => {
    const save = (): void => flush(true);
    const restore = (): void => {
      flush(false);
      begin(window.location.search.slice(1));
    };
    // Going back can bring the server's old rendering with an address that has since moved on.
    if (
      new URLSearchParams(window.location.search).get("cursor") !==
      new URLSearchParams(opened).get("cursor")
    )
      restore();
    const listening = new AbortController();
    const { signal } = listening;
    window.addEventListener("popstate", restore, { signal });
    window.addEventListener("click", save, { signal, capture: true });
    window.addEventListener("beforeunload", save, { signal });
    return () => {
      listening.abort();
      flush(false);
    };
  }, [begin, flush, opened]);

  const current = useCallback(
    () => pending.current?.queryString ?? window.location.search.slice(1),
    [],
  );
  const go = useCallback(
    (next: string, sure?: boolean) => {
      flush(true);
      write("pushState", next);
      begin(next, sure);
    },
    [begin, flush],
  );
  const amend = useCallback(
    (next: string) => {
      flush(false);
      write("replaceState", next);
      begin(next);
    },
    [begin, flush],
  );

  const rest = useCallback(
    ({ cursor, number, pixels }: ScrollSpot, step?: boolean) => {
      // The first row needs no place.
      const place = number === 1 ? undefined : { cursor, at: number || null };
      const next = withPlace(queryString, place);
      flush(step === true);
      if (step) write("pushState", next);
      else
        pending.current = {
          queryString: next,
          pixels,
          timer: window.setTimeout(() => flush(true), PAUSE_MS),
        };
    },
    [flush, queryString],
  );
  const pixels = useSyncExternalStore(
    () => () => {},
    () => (window.history.state as { pixels?: number } | null)?.pixels ?? 0,
    () => 0,
  );
  return { queryString, session, pixels, current, go, amend, rest };
}
