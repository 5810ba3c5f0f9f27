"use client";

import { formatNumber } from "@/lib/amounts";
import { apiPath, tablePath } from "@/lib/client/paths";
import type { RawResponse } from "@/lib/client/responses";
import type { TableEntry } from "@/lib/client/shapes";
import { useCatalog } from "@/lib/client/use-catalog";
import { Database, Eye, SearchX, Table2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Notice } from "../shell/notice";
import styles from "./table-list.module.css";

/** Enough to fill any screen. Drawing thousands would delay the first look, and searching is quicker. */
const SHOWN_AT_FIRST = 200;

export function TableList({ rendered }: { rendered: RawResponse }): ReactNode {
  const tables = useCatalog<TableEntry[]>(apiPath(), rendered);
  const [typed, setTyped] = useState("");
  const [showAll, setShowAll] = useState(false);
  if (tables.length === 0)
    return (
      <Notice
        icon={Database}
        title="No tables"
        detail="This database has no tables or views that can be read."
      />
    );

  const words = typed.toLowerCase().split(/\s+/);
  const found = tables.filter(({ name }) =>
    words.every((word) => name.toLowerCase().includes(word)),
  );
  const shown = showAll ? found : found.slice(0, SHOWN_AT_FIRST);
  const best = found.find(({ name }) => name.toLowerCase() === typed.toLowerCase()) ?? found[0];
  return (
    <div className={styles.list}>
      <form
        role="search"
        onSubmit={(event) => {
          event.preventDefault();
          if (best) window.location.assign(tablePath(best.name));
        }}
      >
        <h1>Tables</h1>
        <input
          type="search"
          aria-label="Find a table"
          placeholder="Find a table"
          autoFocus
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      </form>
      {found.length === 0 && (
        <Notice icon={SearchX} title="No table matches" detail={`No name contains “${typed}”.`} />
      )}
      <ul>
        {shown.map(({ name, kind }) => (
          <li key={name}>
            <a href={tablePath(name)}>
              {kind.endsWith("view") ? <Eye size={15} /> : <Table2 size={15} />}
              {name}
            </a>
            {kind !== "table" && <span className="muted">{kind.replace("_", " ")}</span>}
          </li>
        ))}
      </ul>
      {shown.length < found.length && (
        <button onClick={() => setShowAll(true)}>Show all {formatNumber(found.length)}</button>
      )}
    </div>
  );
}
