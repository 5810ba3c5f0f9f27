import { useCallback, useEffect, useRef, useState, useSyncExternalStore } from "react";
import { Session } from "./session";
import { withPlace } from "./view";

/** The row at the top of the grid. */
export interface Spot {
  cursor: string;
  number: number | undefined;
  /** How far the grid is scrolled past that row's upper edge. */
  pixels: number;
}

export interface View {
  /** As it was when the session began. The address bar's place moves on with scrolling. */
  search: string;
  session: Session;
  /** The `pixels` of the spot that this history entry was left at. */
  pixels: number;
  /** The query string now, with the place on screen. */
  current(): string;
  /** Shows another view, as a new step in the history. `sure` says that its `at` is right. */
  go(search: string, sure?: boolean): void;
  /** Shows another view in place of this step. */
  amend(search: string): void;
  /** Notes the place on screen. It reaches the address bar after a pause, or before anything is clicked. */
  rest(spot: Spot, step?: boolean): void;
}

/** Safari allows a page about three changes to its history a second. */
const PAUSE_MS = 350;

function write(method: "pushState" | "replaceState", search: string, pixels = 0): void {
  const readable = search.replace(/%(5B|5D|2C|3A)/g, decodeURIComponent);
  window.history[method]({ pixels }, "", window.location.pathname + (readable && `?${readable}`));
}

/** Keeps a table's view in the URL. `opened` is the query string that the server rendered. */
export function useView(opened: string): View {
  const [{ search, session }, setState] = useState(() => ({
    search: opened,
    session: new Session(0, opened),
  }));
  const pending = useRef<{ search: string; pixels: number; timer: number }>(undefined);

  const flush = useCallback((keep: boolean) => {
    const waiting = pending.current;
    pending.current = undefined;
    window.clearTimeout(waiting?.timer);
    if (waiting && keep) write("replaceState", waiting.search, waiting.pixels);
  }, []);
  const begin = useCallback((next: string, sure?: boolean) => {
    setState((last) => ({ search: next, session: new Session(last.session.id + 1, next, sure) }));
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

  const current = useCallback(() => pending.current?.search ?? window.location.search.slice(1), []);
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
    ({ cursor, number, pixels }: Spot, step?: boolean) => {
      // The first row needs no place.
      const place = number === 1 ? undefined : { cursor, at: number || null };
      const next = withPlace(search, place);
      flush(step === true);
      if (step) write("pushState", next);
      else
        pending.current = {
          search: next,
          pixels,
          timer: window.setTimeout(() => flush(true), PAUSE_MS),
        };
    },
    [flush, search],
  );
  const pixels = useSyncExternalStore(
    () => () => {},
    () => (window.history.state as { pixels?: number } | null)?.pixels ?? 0,
    () => 0,
  );
  return { search, session, pixels, current, go, amend, rest };
}
