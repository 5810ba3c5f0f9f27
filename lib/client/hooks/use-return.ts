import { useEffect, useEffectEvent } from "react";
import { useLeave } from "./use-leave";
import { attempt } from "./use-stored";

const KEY = "rowseek:left";
const PAGES_KEPT = 20;

/**
 * Keeps what the address does not hold when the page is left, and gives it back on a return by Back or Forward, or
 * from another of Rowseek's pages. A browser may not keep the page itself, since its rows are sent as not to be stored.
 */
export function useReturn<State>(
  take: () => State,
  restore: (state: State, byHistory: boolean) => void,
): void {
  const onReturn = useEffectEvent(restore);
  useEffect(() => {
    const [navigation] = performance.getEntriesByType(
      "navigation",
    ) as PerformanceNavigationTiming[];
    const left = readLeft<State>().find(([address]) => address === location.href);
    const byHistory = navigation?.type === "back_forward";
    const byLink =
      navigation?.type === "navigate" && document.referrer.startsWith(`${location.origin}/`);
    if (left && (byHistory || byLink)) onReturn(left[1], byHistory);
  }, []);
  useLeave(() => {
    const others = readLeft().filter(([address]) => address !== location.href);
    const pages = [[location.href, take()], ...others];
    // Where there is no room for them all, the latest matters most.
    for (const count of [PAGES_KEPT, 1])
      if (
        attempt(() => sessionStorage.setItem(KEY, JSON.stringify(pages.slice(0, count)))) !== null
      )
        break;
  });
}

function readLeft<State>(): [address: string, state: State][] {
  return attempt(() => JSON.parse(sessionStorage.getItem(KEY)!)) ?? [];
}
