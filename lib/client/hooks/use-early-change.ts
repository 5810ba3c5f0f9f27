import { useEffect, useEffectEvent, type RefObject } from "react";

/**
 * A control that the server drew can be changed before the page's scripts have come, and React sends no event for
 * that. This compares what the control shows with what was drawn, once, and reports a difference.
 *
 * Going back makes a browser refill controls, which looks the same. Give `autoComplete="off"` to one whose value is in
 * the URL.
 */
export function useEarlyChange<Control, Key extends keyof Control>(
  control: RefObject<Control | null>,
  property: Key,
  drawn: Control[Key] | undefined,
  onChange: (shown: Control[Key]) => void,
): void {
  const compare = useEffectEvent(() => {
    const shown = control.current?.[property];
    // Next.js begins to watch the history in an effect that runs after this one.
    if (shown !== undefined && shown !== drawn) queueMicrotask(() => onChange(shown));
  });
  useEffect(() => compare(), []);
}
