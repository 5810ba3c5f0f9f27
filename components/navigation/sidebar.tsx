import { X } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import { bestMatches } from "@/lib/client/cells/best-matches";
import { useSavedViews, useTables } from "@/lib/client/hooks/use-destinations";
import { useLeave } from "@/lib/client/hooks/use-leave";
import { withPlace } from "@/lib/client/url-state/query-string";
import { formatNumber } from "@/lib/shared/amounts";
import styles from "./navigation.module.css";

/** Drawing thousands would be slow, and typing finds one sooner than scrolling does. */
const SHOWN = 200;

interface Props {
  source: string;
  table: string;
  /** The query string now. */
  current(): string;
  onClose(): void;
}

export default function Sidebar({ source, table, current, onClose }: Props): ReactNode {
  const { tables, error } = useTables(source);
  const { views, save, forget } = useSavedViews(source);
  const [typed, setTyped] = useState("");
  const [name, setName] = useState("");
  const found = bestMatches(tables, typed);
  const nav = useRef<HTMLElement>(null);
  // In a narrow window it lies over the rows, and would hide the table that it leads to.
  useLeave(() => {
    if (getComputedStyle(nav.current!).position === "absolute") onClose();
  });
  return (
    <nav ref={nav} aria-label="Tables and saved views" className={styles.sidebar}>
      <form
        className="line"
        onSubmit={(event) => {
          event.preventDefault();
          save(name.trim(), table, withPlace(current()));
          setName("");
        }}
      >
        <input
          aria-label="Name this view"
          placeholder="Name this view"
          required
          pattern=".*\S.*"
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
        <button>Save</button>
      </form>
      {views.length > 0 && (
        <ul aria-label="Saved views">
          {views.map((view, i) => (
            <li key={i}>
              <a href={view.path} title={`${view.name}, of ${view.detail}`}>
                {view.name} <small>{view.detail}</small>
              </a>
              <button
                className="icon"
                aria-label={`Forget the view ${view.name}`}
                onClick={() => forget(view)}
              >
                <X size={13} />
              </button>
            </li>
          ))}
        </ul>
      )}
      <input
        type="search"
        aria-label="Find a table"
        placeholder="Find a table (Ctrl+K)"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={({ key }) => key === "Enter" && found[0] && location.assign(found[0].path)}
      />
      {error && <p role="alert">{error.message}</p>}
      <ul aria-label="Tables">
        {found.slice(0, SHOWN).map(({ name, detail, path }) => (
          <li key={name}>
            <a
              href={name === table ? undefined : path}
              title={name}
              aria-current={name === table ? "page" : undefined}
            >
              {name} {detail !== "table" && <small>{detail}</small>}
            </a>
          </li>
        ))}
      </ul>
      {found.length > SHOWN && (
        <p className="muted">Type to find the other {formatNumber(found.length - SHOWN)}.</p>
      )}
    </nav>
  );
}
