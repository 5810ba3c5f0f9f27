import { useEffect } from "react";
import { nextStep } from "../scroll/steps";
import type { List } from "./use-list";

/** While a scrollbar is being dragged, only where it pauses is fetched. */
const DRAG_MS = 40;

/** Keeps the rows in sight loaded. After a failure, nothing nearby is fetched until `retry`. */
export function useRowsInSight(list: List, start: number, end: number, lookAhead: boolean): void {
  useEffect(() => {
    const seen = { start, end };
    const step = nextStep(list.loaded, seen, lookAhead);
    if (step === "reopen") {
      const timer = setTimeout(() => list.take(step, seen), DRAG_MS);
      return () => clearTimeout(timer);
    }
    if (!list.loading && !list.error) list.take(step, seen);
  }, [list, start, end, lookAhead]);
}
