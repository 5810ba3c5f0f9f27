import { readFilters, withFilters } from "@/lib/client/filters";
import { ApiError } from "@/lib/client/responses";
import { clashesWithEngine, withSearch } from "@/lib/client/search";
import type { TableInfo } from "@/lib/client/shapes";
import type { List } from "@/lib/client/use-list";
import { filtersOf, valueOf, withPlace } from "@/lib/client/view";
import { CircleAlert, Inbox, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { Notice } from "../shell/notice";
import { Snippet } from "../ui/snippet";
import styles from "./browser.module.css";

interface Props {
  table: TableInfo;
  list: List;
  /** Whether the page on screen lies past the last row. */
  pastEnd: boolean;
  search: string;
  onGo(search: string): void;
}

/** What stands over the grid when it has no rows to show, or under it when more failed to come. */
export function ListState({ table, list, pastEnd, search, onGo }: Props): ReactNode {
  const { error, page, extent } = list;
  const retry = <button onClick={list.retry}>Retry</button>;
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
  if (error && clashesWithEngine(search, table.search)) {
    const alone = withSearch(withFilters(search, []), valueOf(search, "q")!, table.search);
    notice = (
      <Notice
        icon={CircleAlert}
        title="This search cannot be sorted or filtered"
        detail="A search engine chooses these rows and their order."
        isError
      >
        <div className="line">
          <button onClick={() => onGo(alone)}>Keep only the search</button>
          <button onClick={() => onGo(withSearch(search, "", table.search))}>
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
          {status !== 400 && status !== 410 && retry}
          {search !== "" && (
            <button onClick={() => onGo(status === 410 ? withPlace(search) : "")}>
              Start over
            </button>
          )}
        </div>
      </Notice>
    );
  } else if (page && extent.start === extent.end && list.hasTop) {
    const q = valueOf(search, "q")?.trim();
    notice = q ? (
      <Notice
        icon={SearchX}
        title="No rows match"
        detail={`No row${readFilters(search).length > 0 ? " that passes these filters" : ""} has every word of “${q}”${whereSearched(table)}.`}
      >
        <button onClick={() => onGo(withSearch(search, "", table.search))}>Clear the search</button>
      </Notice>
    ) : filtersOf(search) ? (
      <Notice icon={SearchX} title="No rows match" detail="No row passes all of these filters.">
        <button onClick={() => onGo(withFilters(search, []))}>Clear the filters</button>
      </Notice>
    ) : (
      <Notice icon={Inbox} title="No rows" detail="This table is empty." />
    );
  } else if (page && pastEnd) {
    notice = (
      <Notice icon={SearchX} title="Past the last row" detail="The rows end before this page.">
        <button onClick={() => onGo(withPlace(search, { percent: 100 }))}>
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
