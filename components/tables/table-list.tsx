import { Database, Eye, Network, SearchX, Table2 } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import { apiPath, overviewPath } from "@/lib/client/api/paths";
import type { RawResponse } from "@/lib/client/api/responses";
import type { TableEntry, TableOverview } from "@/lib/client/api/types";
import { bestMatches } from "@/lib/client/cells/best-matches";
import { useCatalog, useFetched } from "@/lib/client/hooks/use-catalog";
import { useLastPlaces } from "@/lib/client/hooks/use-destinations";
import { useEarlyChange } from "@/lib/client/hooks/use-early-change";
import { amount, formatNumber } from "@/lib/shared/amounts";
import { Notice } from "../shell/notice";
import { StructureLink } from "./structure-link";
import styles from "./table-list.module.css";

/** Enough to fill any screen. Drawing thousands would delay the first look, and searching is quicker. */
const SHOWN_AT_FIRST = 200;

export function TableList({
  source,
  rendered,
  chosen,
}: {
  source: string;
  rendered: RawResponse;
  /** The table whose structure is open. */
  chosen: string | null;
}): ReactNode {
  const listed = useCatalog<TableEntry[]>(apiPath(), rendered);
  // The names are shown at once, and their comments and sizes when they come.
  const tables: (TableEntry & Partial<TableOverview>)[] =
    useFetched<TableOverview[]>(overviewPath()).data ?? listed;
  const pathOf = useLastPlaces(source);
  const [typed, setTyped] = useState("");
  const input = useRef<HTMLInputElement>(null);
  useEarlyChange(input, "value", typed, setTyped);
  const [showAll, setShowAll] = useState(false);
  if (tables.length === 0)
    return (
      <Notice
        icon={Database}
        title="No tables"
        detail="This database has no tables or views that can be read."
      />
    );

  const found = bestMatches(tables, typed);
  const shown = showAll ? found : found.slice(0, SHOWN_AT_FIRST);
  const [best] = found;
  return (
    <div className={styles.list}>
      <form
        role="search"
        onSubmit={(event) => {
          event.preventDefault();
          if (best) window.location.assign(pathOf(best.name));
        }}
      >
        <h1>Tables</h1>
        <input
          ref={input}
          type="search"
          aria-label="Find a table"
          placeholder="Find a table"
          autoFocus={chosen === null}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      </form>
      {found.length === 0 && (
        <Notice icon={SearchX} title="No table matches" detail={`No name contains “${typed}”.`} />
      )}
      <ul>
        {shown.map(({ name, kind, comment, estimated_rows: rows, at_most: atMost }) => (
          <li key={name}>
            {/(view|query)$/.test(kind) ? <Eye size={15} /> : <Table2 size={15} />}
            <div>
              <a href={pathOf(name)}>{name}</a>
              {comment && <p className="muted">{comment}</p>}
            </div>
            {kind !== "table" && <span className="muted">{kind.replace("_", " ")}</span>}
            {typeof rows === "number" && <span className="muted">{sizeOf(rows, atMost)}</span>}
            <StructureLink
              table={name}
              aria-label={`Structure of ${name}`}
              aria-current={name === chosen || undefined}
              title="Columns, keys, indexes and definition"
            >
              <Network size={15} />
            </StructureLink>
          </li>
        ))}
      </ul>
      {shown.length < found.length && (
        <button onClick={() => setShowAll(true)}>Show all {formatNumber(found.length)}</button>
      )}
    </div>
  );
}

/** Words an estimate so that nobody takes it for a count. */
function sizeOf(rows: number, atMost?: boolean): string {
  if (atMost) return rows === 0 ? "empty" : `up to ${amount(rows, "row")}`;
  return `about ${amount(Number(rows.toPrecision(2)), "row")}`;
}
