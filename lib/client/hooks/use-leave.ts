import { useEffect, useEffectEvent } from "react";

/** Calls the latest `onLeave` as the browser leaves this page. */
export function useLeave(onLeave: () => void): void {
  const leave = useEffectEvent(onLeave);
  useEffect(() => {
    const listener = (): void => leave();
    window.addEventListener("pagehide", listener);
    return () => window.removeEventListener("pagehide", listener);
  }, []);
}
