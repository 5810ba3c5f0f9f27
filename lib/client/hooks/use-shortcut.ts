import { useEffect, useEffectEvent } from "react";

/** Acts on a key that is pressed anywhere on the page, unless it is being typed somewhere. */
export function useShortcut(key: string, act: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const isTyped = (event.target as Element).closest("input, textarea, select, [role=dialog]");
    if (event.key !== key || event.metaKey || isTyped) return;
    event.preventDefault();
    act();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, []);
}
