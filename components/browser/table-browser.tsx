"use client";

import { useQueryClient } from "@tanstack/react-query";
import { useCallback, useMemo, useRef, useState, type ReactNode } from "react";
import { apiPath, isTyped } from "@/lib/client/api/paths";
import { parsePage, type RawResponse } from "@/lib/client/api/responses";
import type { TableInfo } from "@/lib/client/api/types";
import { highlightsOf } from "@/lib/client/cells/highlights";
import { useCatalog } from "@/lib/client/hooks/use-catalog";
import { useCopy } from "@/lib/client/hooks/use-copy";
import { useCount } from "@/lib/client/hooks/use-count";
import { canFollow, useFollow } from "@/lib/client/hooks/use-follow";
import { useIndexing } from "@/lib/client/hooks/use-indexing";
import { useList } from "@/lib/client/hooks/use-list";
import { usePages } from "@/lib/client/hooks/use-pages";
import { useRefusedFilters } from "@/lib/client/hooks/use-refused-filters";
import { useRowPanel } from "@/lib/client/hooks/use-row-panel";
import { useSelection } from "@/lib/client/hooks/use-selection";
import { useSwitch } from "@/lib/client/hooks/use-stored";
import { useUrlState } from "@/lib/client/hooks/use-url-state";
import { addGroup } from "@/lib/client/url-state/filters";
import {
  change,
  isPaged,
  valueOf,
  withNewer,
  withoutPageNumber,
  withSort,
} from "@/lib/client/url-state/query-string";
import { getSite } from "@/lib/shared/site";
import { RowDetail } from "../detail/row-detail";
import { FilterChips } from "../filters/filter-chips";
import { FilterMenu } from "../filters/filter-menu";
import { Grid, type GridHandle } from "../grid/grid";
import { HighlightsContext, LocalTimesContext } from "../grid/value";
import { JumpMenu } from "../jump/jump-menu";
import { ToolBar, TopBar } from "../shell/top-bar";
import { ApiMenu } from "./api-menu";
import styles from "./browser.module.css";
import { ColumnNotes } from "./column-notes";
import { ColumnsMenu } from "./columns-menu";
import { CountControl } from "./count-control";
import { DisplayChoices } from "./display-choices";
import { ExportMenu } from "./export-menu";
import { FollowControl, NewRows } from "./follow-control";
import { Footer } from "./footer";
import { useGridMoves } from "./use-grid-moves";
import { Help } from "./help";
import { ListProgress } from "./list-progress";
import { ListState } from "./list-state";
import { OpenAsSql } from "./open-as-sql";
import { Pager } from "./pager";
import { SearchBox } from "./search-box";
import { SelectionBar } from "./selection-bar";
import { SidebarButton, TableNavigation } from "./table-navigation";
import { useColumns } from "./use-columns";
import { useGridReturn } from "./use-grid-return";

interface Props {
  table: TableInfo;
  /** The query string that it opens with, and the first page if the server has read it. */
  opened: { queryString: string; page?: RawResponse };
  /** The source that is named above the table. Without it, the page has a bar of its own, and this shows only tools. */
  source?: string;
}

const QUICK_TO_SORT = 100_000;

/** The page of a table, from the API's answers that the server rendered it with. */
export function TablePage({
  name,
  described,
  ...rest
}: Omit<Props, "table"> & { name: string; described: RawResponse }): ReactNode {
  return <TableBrowser {...rest} table={useCatalog<TableInfo>(apiPath(name), described)} />;
}

export function TableBrowser({ table, opened, source }: Props): ReactNode {
  const { name } = table;
  const Bar = source === undefined ? ToolBar : TopBar;
  const [first] = useState(() => opened.page && parsePage(opened.page));
  const grid = useRef<GridHandle>(null);
  const address = useUrlState(opened.queryString);
  const refused = useRefusedFilters(address.queryString);
  const urlState = { ...address, queryString: refused.accepted };
  const { queryString, session, go, current } = urlState;
  const counter = useCount(table, queryString);
  const total = counter.total?.count;
  const list = useList(table, queryString, session, { total, landmarks: counter.landmarks }, first);
  refused.note(list.error);
  const selectColumn = useCallback((index: number) => grid.current!.selectColumn(index), []);
  const [localTimes, setLocalTimes] = useSwitch("local-times");
  const columns = useColumns(table, urlState, list, localTimes, selectColumn);
  const highlights = useMemo(
    () => highlightsOf(valueOf(queryString, "q"), table.search),
    [queryString, table.search],
  );
  const pages = usePages(list, urlState, total);
  const indexing = useIndexing(table, queryString, list);
  const paged = isPaged(queryString);
  const wraps = valueOf(queryString, "wrap") === "true";
  const client = useQueryClient();
  const selection = useSelection(list, columns.shown.length);
  const { active, holdRows } = selection;
  const copier = useCopy(name, queryString, list, columns.shown, selection);
  const follow = useFollow(table, urlState, list);

  useGridReturn(grid, counter, columns, list, selection);
  const panel = useRowPanel(session, list.rowAt(active.row));
  function closePanel(): void {
    panel.close();
    grid.current!.focus();
  }

  const { goToColumn, stepRow, jumps } = useGridMoves(grid, list, selection, {
    columns: columns.shown,
    pages: paged ? pages : undefined,
    urlState,
    total,
  });
  const rearrange = (changes: Parameters<typeof change>[1]): void =>
    go(change(withoutPageNumber(current()), changes), list.sure);
  const setWraps = (on: boolean): void => rearrange({ wrap: on ? "true" : null });
  const offersOwnOrder =
    /^(view|query)$/.test(table.kind) && !isTyped(name) && valueOf(queryString, "sort") === null;

  function refresh(fromTop?: boolean): void {
    const index = paged ? pages.rows.start : grid.current!.topIndex();
    holdRows();
    list.refresh(index, fromTop ?? index === session.top);
    void client.invalidateQueries({ queryKey: ["row"] });
  }

  /** The rows on screen are older than a count, and so may not agree with it. A slow list is read again only if it does not. */
  function agreeWith(count: number): void {
    const { top, bottom, low, high } = session;
    const disagrees =
      top !== undefined && bottom !== undefined ? bottom - top !== count : high - low > count;
    if (!disagrees && !list.page?.indexed && count > QUICK_TO_SORT) return;
    refresh();
    session.forgetNumbers();
  }

  const actions = [
    { name: "Refresh", detail: "action", run: () => refresh() },
    { name: "Count", detail: "action", run: counter.start },
    { name: "Go to the first row", detail: "action", run: () => jumps.toEdge("top") },
    { name: "Go to the last row", detail: "action", run: () => jumps.toEdge("end") },
    { name: "Clear the filters, the search and the sort", detail: "action", run: () => go("") },
    {
      name: wraps ? "Do not wrap text" : "Wrap long text",
      detail: "action",
      run: () => setWraps(!wraps),
    },
    {
      name: `Show times ${localTimes ? "as stored" : "in the local zone"}`,
      detail: "action",
      run: () => setLocalTimes(!localTimes),
    },
    ...columns.shown.map(({ name }) => ({ name, detail: "column", run: () => goToColumn(name) })),
  ];

  return (
    <HighlightsContext value={highlights}>
      <LocalTimesContext value={localTimes}>
        <Bar source={source} table={name} lead={<SidebarButton />}>
          <SearchBox table={table} urlState={urlState} onDone={() => grid.current!.focus()} />
          <div className={styles.tools}>
            <FilterMenu
              table={table}
              columns={columns.all}
              onAdd={(tests) => go(addGroup(current(), tests))}
            />
            <ColumnsMenu
              table={name}
              onAdd={columns.add}
              columns={columns.all}
              shown={columns.shown.map((column) => column.name)}
              onChange={columns.show}
              onGoTo={goToColumn}
            >
              <DisplayChoices wraps={wraps} onWrap={setWraps} />
            </ColumnsMenu>
            <JumpMenu
              table={table}
              columns={columns.all}
              queryString={queryString}
              total={total}
              ranked={!!list.page?.ranked}
              jumps={jumps}
            />
            <ExportMenu table={table} queryString={queryString} />
            <ApiMenu table={name} current={current} />
            {getSite().sqlGrammar && !isTyped(name) && (
              <OpenAsSql table={name} queryString={queryString} />
            )}
            <Help />
          </div>
          <CountControl counter={counter} list={list} onCounted={agreeWith} />
        </Bar>
        <main
          className={styles.main}
          onKeyDown={(event) =>
            event.key === "Escape" && !event.defaultPrevented && panel.row && closePanel()
          }
        >
          {source !== undefined && (
            <TableNavigation source={source} table={name} current={current} actions={actions} />
          )}
          <div className={styles.rows}>
            <FilterChips
              table={table}
              columns={columns.all}
              queryString={address.queryString}
              reasonFor={refused.reasonFor}
              onChange={go}
            />
            <Grid
              ref={grid}
              label={isTyped(name) ? "The query's rows" : name}
              columns={columns.shown}
              list={list}
              pages={paged ? pages : undefined}
              total={total}
              pixels={urlState.pixels}
              selection={selection}
              wraps={wraps}
              follow={follow}
              actions={columns.actions}
              onCopy={() => copier.copy("Text")}
              onOpen={panel.open}
              onJump={jumps.toEdge}
              onRefresh={refresh}
              onRest={urlState.rest}
            />
            <ListState
              table={table}
              list={list}
              pastEnd={paged && pages.rows.start >= pages.rows.end}
              queryString={queryString}
              onGo={go}
            />
            <ListProgress list={list} />
            {follow && <NewRows follow={follow} />}
          </div>
          {panel.row && (
            <RowDetail
              table={table}
              columns={columns.all}
              queryString={queryString}
              row={panel.row}
              number={
                total !== undefined && list.before !== undefined
                  ? active.row + list.before + 1
                  : undefined
              }
              onStep={stepRow}
              onClose={closePanel}
            />
          )}
        </main>
        <ColumnNotes columns={table.columns} />
        <Footer
          table={table}
          list={list}
          indexing={indexing}
          paged={paged}
          onPaged={(on) => rearrange({ view: on ? "pages" : null })}
          onRefresh={() => refresh()}
          ownOrder={offersOwnOrder ? valueOf(queryString, "own_order") === "true" : undefined}
          onOwnOrder={(on) => go(change(withSort(current(), []), { own_order: String(on) }))}
        >
          {paged && (list.page || !list.error) && (
            <Pager pages={pages} onSize={(limit) => rearrange({ view: "pages", limit })} />
          )}
          {canFollow(table, queryString, list) && (
            <FollowControl
              follow={follow}
              onChange={(on) =>
                urlState.amend(withNewer(current(), { follow: on ? "true" : null }))
              }
            />
          )}
          <SelectionBar
            list={list}
            columns={columns.shown}
            block={selection.block}
            copier={copier}
          />
        </Footer>
      </LocalTimesContext>
    </HighlightsContext>
  );
}
