import { CircleAlert, Inbox, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError, isOutage, isTimeout, mayPass } from "@/lib/client/api/responses";
import type { TableInfo } from "@/lib/client/api/types";
import type { List } from "@/lib/client/hooks/use-list";
import { readFilters, withFilters } from "@/lib/client/url-state/filters";
import { sourceOf, valueOf, withPlace } from "@/lib/client/url-state/query-string";
import { clashesWithEngine, withSearch } from "@/lib/client/url-state/search";
import { Notice } from "../shell/notice";
import { Snippet } from "../ui/snippet";
import styles from "./browser.module.css";

interface Props {
  table: TableInfo;
  list: List;
  /** Whether the page on screen lies past the last row. */
  pastEnd: boolean;
  queryString: string;
  onGo(queryString: string): void;
}

/** Shows a notice over the grid when it has no rows, or under it when more failed to load. */
export function ListState({ table, list, pastEnd, queryString, onGo }: Props): ReactNode {
  const { error, page, extent } = list;
  const retry = (
    <>
      {isTimeout(error) && !list.patient && (
        <button className="primary" onClick={list.waitLonger}>
          Wait longer
        </button>
      )}
      {isOutage(error) && <span className="muted">Trying again shortly.</span>}
      {mayPass(error) && <button onClick={list.resume}>Retry</button>}
    </>
  );
  if (error && page) {
    return (
      <div className={styles.failure}>
        <CircleAlert size={15} />
        <span role="alert">More rows could not be loaded. {error.message}</span>
        {retry}
      </div>
    );
  }
  let notice: ReactNode = null;
  if (error && clashesWithEngine(queryString, table.search)) {
    const alone = withSearch(
      withFilters(queryString, []),
      valueOf(queryString, "q")!,
      table.search,
    );
    notice = (
      <Notice
        icon={CircleAlert}
        title="This search cannot be sorted or filtered"
        detail="A search engine chooses these rows and their order."
        isError
      >
        <div className="line">
          <button onClick={() => onGo(alone)}>Keep only the search</button>
          <button onClick={() => onGo(withSearch(queryString, "", table.search))}>
            Clear the search
          </button>
        </div>
      </Notice>
    );
  } else if (error) {
    const { status, advice } =
      error instanceof ApiError ? { status: error.problem.status, advice: error.advice } : {};
    notice = (
      <Notice icon={CircleAlert} title="These rows cannot be shown" detail={error.message} isError>
        {advice && <Snippet name="statement" text={advice} />}
        <div className="line">
          {retry}
          {queryString !== sourceOf(queryString) && (
            <button
              onClick={() => onGo(status === 410 ? withPlace(queryString) : sourceOf(queryString))}
            >
              Start over
            </button>
          )}
        </div>
      </Notice>
    );
  } else if (page && extent.start === extent.end && list.hasTop && list.scanned === undefined) {
    const q = valueOf(queryString, "q")?.trim();
    notice = q ? (
      <Notice
        icon={SearchX}
        title="No rows match"
        detail={`No row${readFilters(queryString).length > 0 ? " that passes these filters" : ""} has every word of “${q}”${whereSearched(table)}.`}
      >
        <button onClick={() => onGo(withSearch(queryString, "", table.search))}>
          Clear the search
        </button>
      </Notice>
    ) : readFilters(queryString).length > 0 ? (
      <Notice icon={SearchX} title="No rows match" detail="No row passes all of these filters.">
        <button onClick={() => onGo(withFilters(queryString, []))}>Clear the filters</button>
      </Notice>
    ) : (
      <Notice
        icon={Inbox}
        title="No rows"
        detail={table.kind === "query" ? "The query gives none." : "This table is empty."}
      />
    );
  } else if (page && pastEnd) {
    notice = (
      <Notice icon={SearchX} title="Past the last row" detail="The rows end before this page.">
        <button onClick={() => onGo(withPlace(queryString, { percent: 100 }))}>
          Go to the last page
        </button>
      </Notice>
    );
  }
  return notice && <div className={styles.state}>{notice}</div>;
}

function whereSearched({ search: { columns }, ...table }: TableInfo): string {
  if (!columns || columns.length === table.columns.length) return "";
  if (columns.length === 0) return ", since this table has no text columns. Use a filter";
  return columns.length > 5 ? " in its text columns" : ` in ${columns.join(", ")}`;
}
