import { useEffect, useEffectEvent, useRef } from "react";
import { backOff } from "../api/back-off";
import { isOutage } from "../api/responses";

/** Repeats a request that failed because the server was away, after longer and longer pauses. */
export function useRetry(error: Error | null, loading: boolean, retry: () => void): void {
  const failures = useRef(0);
  const onTime = useEffectEvent(retry);
  useEffect(() => {
    if (loading) return;
    if (!isOutage(error)) return void (failures.current = 0);
    const timer = setTimeout(() => onTime(), backOff(failures.current++));
    return () => clearTimeout(timer);
  }, [error, loading]);
}
