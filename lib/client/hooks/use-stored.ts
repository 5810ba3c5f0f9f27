import { useCallback, useMemo, useSyncExternalStore } from "react";

const CHANGED = "storage";

function subscribe(onChange: () => void): () => void {
  window.addEventListener(CHANGED, onChange);
  return () => window.removeEventListener(CHANGED, onChange);
}

/** A browser may refuse storage, or have no room in it. What would be kept is then only forgotten. */
export function attempt<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}

/** A list that this browser keeps, and shares between its tabs. It is empty on the server. */
export function useStoredList<Item>(name: string): [items: Item[], store: (items: Item[]) => void] {
  const key = `rowseek:${name}`;
  const text = useSyncExternalStore(
    subscribe,
    () => attempt(() => localStorage.getItem(key)),
    () => null,
  );
  const items = useMemo(() => attempt(() => JSON.parse(text ?? "[]") as unknown), [text]);
  const store = useCallback(
    (next: Item[]) => {
      attempt(() => localStorage.setItem(key, JSON.stringify(next)));
      // The browser tells only the other tabs.
      window.dispatchEvent(new Event(CHANGED));
    },
    [key],
  );
  return [Array.isArray(items) ? (items as Item[]) : [], store];
}

/** A choice that this browser keeps. It is off at first. */
export function useSwitch(name: string): [isOn: boolean, set: (on: boolean) => void] {
  const [[isOn], store] = useStoredList<boolean>(name);
  return [isOn === true, (on) => store([on])];
}
