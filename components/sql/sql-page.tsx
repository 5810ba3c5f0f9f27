"use client";

import { History, Play, SquareTerminal } from "lucide-react";
import dynamic from "next/dynamic";
import { useState, type ReactNode } from "react";
import { ApiError } from "@/lib/client/api/responses";
import { useStoredList } from "@/lib/client/hooks/use-stored";
import { useTypedSql } from "@/lib/client/hooks/use-typed-sql";
import { TableBrowser } from "../browser/table-browser";
import { PaletteKey } from "../navigation/palette-key";
import { Notice } from "../shell/notice";
import { TopBar } from "../shell/top-bar";
import { Popover, Section } from "../ui/popover";
import styles from "./sql.module.css";

const Editor = dynamic(() => import("./editor"), {
  ssr: false,
  loading: () => <div className={styles.editor} />,
});

const MAX_RECENT = 30;

interface Props {
  source: string;
  /** The query string that the server rendered. */
  opened: string;
  /** Whether another site's link led here. */
  fromElsewhere: boolean;
}

export function SqlPage({ source, opened, fromElsewhere }: Props): ReactNode {
  const typed = useTypedSql(opened, fromElsewhere);
  const [recent, storeRecent] = useStoredList<string>(`recent-sql:${source}`);
  // The editor shows the address's query, until that is edited.
  const [draft, setDraft] = useState<{ id: number; text: string }>();
  const text = draft?.id === typed.id ? draft.text : typed.sql;
  const edit = (edited: string): void => setDraft({ id: typed.id, text: edited });

  function run(sql: string): void {
    if (sql.trim() === "") return;
    storeRecent([sql, ...recent.filter((other) => other !== sql)].slice(0, MAX_RECENT));
    typed.run(sql);
  }
  const message = typed.error?.message.replace(/^sql: /, "");
  const position =
    typed.error instanceof ApiError && text === typed.sql
      ? typed.error.problem.position
      : undefined;

  return (
    <>
      <TopBar source={source} table="SQL" />
      <PaletteKey source={source} />
      <section aria-label="Query" className={styles.query}>
        <Editor
          text={text}
          mistake={position ? { position, message: message! } : undefined}
          onChange={edit}
          onRun={run}
        />
        <div className="line">
          <button
            className="primary"
            aria-keyshortcuts="Control+Enter"
            title="Ctrl+Enter"
            onClick={() => run(text)}
          >
            <Play size={13} /> Run
          </button>
          <Recent queries={recent} onChoose={edit} onClear={() => storeRecent([])} />
          {typed.checking && <button onClick={typed.cancel}>Cancel</button>}
          {message && <p role="alert">{message}</p>}
          {typed.isHeld && (
            <p>This query came by a link, and has not been run. Read it before you do.</p>
          )}
        </div>
      </section>
      {typed.table ? (
        <TableBrowser
          key={typed.id}
          table={typed.table}
          opened={{ queryString: typed.queryString }}
        />
      ) : (
        <main>
          {!typed.checking && !message && (
            <Notice
              icon={SquareTerminal}
              title="Run a query"
              detail="Write one SELECT, and press Ctrl+Enter. Its rows scroll, sort and filter as a table's do."
            />
          )}
        </main>
      )}
    </>
  );
}

function Recent({
  queries,
  onChoose,
  onClear,
}: {
  queries: string[];
  onChoose(sql: string): void;
  onClear(): void;
}): ReactNode {
  const trigger = (
    <button disabled={queries.length === 0}>
      <History size={14} /> Recent
    </button>
  );
  return (
    <Popover label="Recent queries" trigger={trigger}>
      {(close) => (
        <Section title="Kept in this browser">
          {queries.map((sql) => (
            <button
              key={sql}
              className={styles.recent}
              title={sql}
              onClick={() => (close(), onChoose(sql))}
            >
              {sql}
            </button>
          ))}
          <button onClick={() => (close(), onClear())}>Forget them</button>
        </Section>
      )}
    </Popover>
  );
}
