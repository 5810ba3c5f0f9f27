import { Search } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { flushSync } from "react-dom";
import type { TableInfo } from "@/lib/client/api/types";
import { useEarlyChange } from "@/lib/client/hooks/use-early-change";
import { useShortcut } from "@/lib/client/hooks/use-shortcut";
import type { UrlState } from "@/lib/client/hooks/use-url-state";
import type { ScrollSession } from "@/lib/client/scroll/session";
import { listOf, valueOf } from "@/lib/client/url-state/query-string";
import { withSearch } from "@/lib/client/url-state/search";
import styles from "./browser.module.css";

const PAUSE_MS = 150;

interface Props {
  table: TableInfo;
  urlState: UrlState;
  /** Enter was pressed. */
  onDone(): void;
}

export function SearchBox({ table, urlState, onDone }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<number>(undefined);
  // One burst of typing is one step in the history.
  const amends = useRef<string>(undefined);
  // Typed text reaches the URL after a pause. Any navigation, such as Back, discards it.
  const [draft, setDraft] = useState<{ session: ScrollSession; text: string }>();
  const shown = valueOf(urlState.queryString, "q") ?? "";
  const text = draft?.session === urlState.session ? draft.text : shown;

  useEarlyChange(input, "value", text, type);
  useShortcut("/", () => input.current!.select());
  useEffect(() => () => window.clearTimeout(timer.current), [urlState.session]);

  function apply(typed: string): void {
    window.clearTimeout(timer.current);
    const next = withSearch(urlState.current(), typed, table.search);
    if (listOf(next) === listOf(urlState.queryString)) return;
    if (amends.current === urlState.queryString) urlState.amend(next);
    else urlState.go(next);
    amends.current = next;
  }

  function type(typed: string): void {
    setDraft({ session: urlState.session, text: typed });
    window.clearTimeout(timer.current);
    // Rendered at once: a key that came before the render would join the old session's draft, and go with it.
    timer.current = window.setTimeout(() => flushSync(() => apply(typed)), PAUSE_MS);
  }

  return (
    <form
      role="search"
      className={styles.search}
      onSubmit={(event) => {
        event.preventDefault();
        apply(text);
        onDone();
      }}
    >
      <Search size={14} />
      <input
        ref={input}
        type="search"
        aria-label="Search the rows"
        aria-keyshortcuts="/"
        placeholder="Search"
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={(event) => type(event.target.value)}
        onBlur={() => (amends.current = undefined)}
      />
      {text === "" && <kbd aria-hidden>/</kbd>}
    </form>
  );
}
