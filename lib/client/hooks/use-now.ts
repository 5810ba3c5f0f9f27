import { useSyncExternalStore } from "react";

const TICK_MS = 250;

/** The time, in milliseconds rounded down to a quarter of a second. It is undefined on the server, whose clock and zone differ. */
export function useNow(): number | undefined {
  return useSyncExternalStore(subscribe, lastTick, () => undefined);
}

function subscribe(onTick: () => void): () => void {
  const timer = setInterval(onTick, TICK_MS);
  return () => clearInterval(timer);
}

function lastTick(): number {
  return Math.floor(Date.now() / TICK_MS) * TICK_MS;
}
