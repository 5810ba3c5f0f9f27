"use client";

import { useSearchParams } from "next/navigation";
import { type ReactNode, useMemo, useState } from "react";
import { apiPath, type ColumnInfo, parsePage, type RawPage, tablePath } from "@/lib/client/api";
import { columnWidth } from "@/lib/client/cells";
import { countSearch, fromTheTop, rowsSearch, sortOf, toggleSort } from "@/lib/client/search";
import { useRows } from "@/lib/client/use-rows";
import { Grid } from "../grid/grid";
import { TopBar } from "../shell/top-bar";
import styles from "./browser.module.css";
import { CountButton } from "./count-button";
import { ListStatus } from "./list-status";

interface Props {
  source: string;
  name: string;
  columns: ColumnInfo[];
  /** The page that the server read, and the search it answers. */
  first: { search: string; page: RawPage };
}

export function TableBrowser({ source, name, columns, first }: Props): ReactNode {
  const search = rowsSearch(useSearchParams().toString());
  const filters = countSearch(search);
  const list = useRows(name, search, search === first.search ? first.page : undefined);
  const pages = list.data?.pages;
  const rows = useMemo(() => pages?.flatMap((page) => page.rows) ?? [], [pages]);
  // Measured once, so that columns hold still through scrolling and sorting.
  const [widths] = useState(() => {
    const { rows } = parsePage(first.page);
    return columns.map((column) => columnWidth(column, rows));
  });

  // Next.js follows the History API, so a new sort needs no new render on the server.
  const show = (next: string): void =>
    window.history.pushState(null, "", tablePath(name) + (next && `?${next}`));
  const canLoadMore = list.hasNextPage && !list.isFetching && !list.isError;

  return (
    <>
      <TopBar source={source} table={name}>
        <CountButton name={name} search={filters} />
      </TopBar>
      <main className={styles.main}>
        <Grid
          label={name}
          listKey={search}
          columns={columns}
          widths={widths}
          rows={rows}
          sort={sortOf(search)}
          onSort={(column) => show(toggleSort(search, column))}
          onNearEnd={
            canLoadMore ? () => void list.fetchNextPage({ cancelRefetch: false }) : undefined
          }
        />
      </main>
      <footer className={styles.footer}>
        <ListStatus list={list} loaded={rows.length} filtered={filters !== ""} />
        {pages?.[0]?.hasPrev && (
          <button onClick={() => show(fromTheTop(search))}>Go to the first row</button>
        )}
        {filters && (
          <span>
            Only rows with{" "}
            {[...new URLSearchParams(filters)].map((pair) => pair.join("=")).join(", ")}
          </span>
        )}
        {pages?.[0]?.indexed === false && <span>No index serves this order</span>}
        <a href={apiPath(name, "rows", search)}>JSON</a>
      </footer>
    </>
  );
}
