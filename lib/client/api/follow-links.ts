/** Follows the links of a list that has no end. It rests while the tab is hidden, and outlasts a server that is away. */
import { backOff } from "./back-off";

export interface Follower<Page> {
  load(link: string, signal: AbortSignal): Promise<Page>;
  /** Takes a page, and returns the link to ask for next, or null to stop. */
  take(page: Page): string | null;
  /** Hears of each failure, and then of null once a page has come. */
  report(error: Error | null): void;
}

/** An empty page that did not wait is not asked for again sooner than this. */
const EMPTY_MS = 1000;

export async function followLinks<Page extends { rows: unknown[] }>(
  first: string,
  { load, take, report }: Follower<Page>,
  stop: AbortSignal,
): Promise<void> {
  for (let [link, failures] = [first as string | null, 0]; link !== null && !stop.aborted;) {
    const turn = new AbortController();
    const { signal } = turn;
    for (const [target, type] of [
      [stop, "abort"],
      [document, "visibilitychange"],
    ] as const)
      target.addEventListener(type, () => turn.abort(), { signal });
    const pause = (ms?: number): Promise<unknown> =>
      new Promise((resolve) => {
        if (signal.aborted) return resolve(null);
        signal.addEventListener("abort", resolve);
        if (ms !== undefined) setTimeout(resolve, ms);
      });
    try {
      if (document.visibilityState === "hidden") await pause();
      signal.throwIfAborted();
      const began = performance.now();
      const page = await load(link, signal);
      signal.throwIfAborted();
      failures = 0;
      report(null);
      const asked: string = link;
      link = take(page);
      if (page.rows.length === 0 && link === asked)
        await pause(began + EMPTY_MS - performance.now());
    } catch (error) {
      if (!signal.aborted) report(error as Error);
      await pause(backOff(signal.aborted ? 0 : failures++));
    }
    turn.abort();
  }
}

/** Sets one parameter of a link, which may be relative. */
export function withParameter(link: string, name: string, value: string): string {
  const [, path, query = ""] = /^([^?#]*)(?:\?([^#]*))?/.exec(link)!;
  const params = new URLSearchParams(query);
  params.set(name, value);
  return `${path}?${params}`;
}
