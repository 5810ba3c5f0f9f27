import { withSearch } from "@/lib/client/search";
import type { Session } from "@/lib/client/session";
import type { TableInfo } from "@/lib/client/shapes";
import { useShortcut } from "@/lib/client/use-shortcut";
import type { View } from "@/lib/client/use-view";
import { listOf, valueOf } from "@/lib/client/view";
import { Search } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import styles from "./browser.module.css";

const PAUSE_MS = 150;

interface Props {
  table: TableInfo;
  view: View;
  /** Enter was pressed. */
  onDone(): void;
}

export function SearchBox({ table, view, onDone }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<number>(undefined);
  // One spell of typing is one step in the history.
  const amends = useRef<string>(undefined);
  // What is typed leads the view by a pause. Any new view, such as after Back, has the last word.
  const [draft, setDraft] = useState<{ session: Session; text: string }>();
  const shown = valueOf(view.search, "q") ?? "";
  const text = draft?.session === view.session ? draft.text : shown;

  useShortcut("/", () => input.current!.select());
  useEffect(() => () => window.clearTimeout(timer.current), [view.session]);

  function apply(typed: string): void {
    window.clearTimeout(timer.current);
    const next = withSearch(view.current(), typed, table.search);
    if (listOf(next) === listOf(view.search)) return;
    if (amends.current === view.search) view.amend(next);
    else view.go(next);
    amends.current = next;
  }

  function type(typed: string): void {
    setDraft({ session: view.session, text: typed });
    window.clearTimeout(timer.current);
    timer.current = window.setTimeout(() => apply(typed), PAUSE_MS);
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
