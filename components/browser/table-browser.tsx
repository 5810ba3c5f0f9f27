"use client";

import { addFilter } from "@/lib/client/filters";
import type { Position } from "@/lib/client/grid-keys";
import { marksOf } from "@/lib/client/marks";
import { apiPath } from "@/lib/client/paths";
import { parsePage, type RawResponse } from "@/lib/client/responses";
import type { Session } from "@/lib/client/session";
import type { Row, TableInfo } from "@/lib/client/shapes";
import { useCatalog } from "@/lib/client/use-catalog";
import { useCount } from "@/lib/client/use-count";
import { useIndexing } from "@/lib/client/use-indexing";
import { useList } from "@/lib/client/use-list";
import { usePages } from "@/lib/client/use-pages";
import { useView } from "@/lib/client/use-view";
import { change, isPaged, withoutPageNumber, withPlace } from "@/lib/client/view";
import { useMemo, useRef, useState, type ReactNode } from "react";
import { RowDetail } from "../detail/row-detail";
import { FilterChips } from "../filters/filter-chips";
import { FilterMenu } from "../filters/filter-menu";
import { Grid, type GridHandle } from "../grid/grid";
import { MarksContext } from "../grid/value";
import { JumpMenu, type Jumps } from "../jump/jump-menu";
import { TopBar } from "../shell/top-bar";
import { ApiMenu } from "./api-menu";
import styles from "./browser.module.css";
import { ColumnsMenu } from "./columns-menu";
import { CountControl } from "./count-control";
import { ExportMenu } from "./export-menu";
import { Footer } from "./footer";
import { Help } from "./help";
import { ListState } from "./list-state";
import { Pager } from "./pager";
import { SearchBox } from "./search-box";
import { useColumns } from "./use-columns";

interface Props {
  source: string;
  name: string;
  /** The query string, and the API's answers, that the server rendered from. */
  opened: { search: string; table: RawResponse; page: RawResponse | undefined };
}

export function TableBrowser({ source, name, opened }: Props): ReactNode {
  const table = useCatalog<TableInfo>(apiPath(name), opened.table);
  const [first] = useState(() => opened.page && parsePage(opened.page));
  const view = useView(opened.search);
  const { search, session, go, current } = view;
  const counter = useCount(table, search);
  const total = counter.total?.count;
  const list = useList(table, search, session, { total, landmarks: counter.landmarks }, first);
  const columns = useColumns(table, view, list.page, list.sure);
  const marks = useMemo(() => marksOf(search, table.search), [search, table.search]);
  const pages = usePages(list, view, total);
  const indexing = useIndexing(table, search, list);
  const paged = isPaged(search);
  const grid = useRef<GridHandle>(null);

  const [chosen, setChosen] = useState<Position & { session?: Session }>({ row: 0, column: 0 });
  const active = {
    row: chosen.session === session ? chosen.row : session.opensAtEnd ? session.high - 1 : 0,
    column: Math.min(chosen.column, columns.shown.length - 1),
  };
  const activate = (position: Position): void => setChosen({ ...position, session });

  // The panel follows the active row, and keeps it when that has been scrolled out of memory.
  const [detail, setDetail] = useState<{ session: Session; row?: Row }>();
  const activeRow = list.rowAt(active.row);
  const detailed = detail?.session === session ? (activeRow ?? detail.row) : undefined;
  if (detailed && detailed !== detail?.row) setDetail({ session, row: detailed });
  function closeDetail(): void {
    setDetail(undefined);
    grid.current!.focus();
  }

  function showRow(index: number): void {
    activate({ ...active, row: index });
    if (paged) pages.show(index);
    else grid.current!.show(index);
  }
  const jumps: Jumps = {
    toView: go,
    toEdge(edge) {
      if (edge === "top" ? list.hasTop : list.hasBottom)
        showRow(edge === "top" ? list.extent.start : list.extent.end - 1);
      else go(withPlace(current(), edge === "top" ? {} : { percent: 100 }));
    },
    toRow:
      list.reachesAll && list.sure && total
        ? (number) => showRow(number - 1 - list.before!)
        : undefined,
  };
  const rearrange = (changes: Parameters<typeof change>[1]): void =>
    go(change(withoutPageNumber(current()), changes), list.sure);

  return (
    <MarksContext value={marks}>
      <TopBar source={source} table={name}>
        <SearchBox table={table} view={view} onDone={() => grid.current!.focus()} />
        <div className={styles.tools}>
          <FilterMenu columns={columns.all} onAdd={(filter) => go(addFilter(current(), filter))} />
          <ColumnsMenu
            columns={columns.all}
            shown={columns.shown.map((column) => column.name)}
            onChange={columns.show}
          />
          <JumpMenu
            table={table}
            columns={columns.all}
            search={search}
            total={total}
            ranked={!!list.page?.ranked}
            jumps={jumps}
          />
          <ExportMenu table={table} search={search} />
          <ApiMenu table={name} current={current} />
          <Help />
        </div>
        <CountControl counter={counter} reachesAll={list.reachesAll} />
      </TopBar>
      <main
        className={styles.main}
        onKeyDown={(event) =>
          event.key === "Escape" && !event.defaultPrevented && detailed && closeDetail()
        }
      >
        <div className={styles.rows}>
          <FilterChips search={search} onChange={go} />
          <Grid
            ref={grid}
            label={name}
            columns={columns.shown}
            list={list}
            pages={paged ? pages : undefined}
            total={total}
            pixels={view.pixels}
            active={active}
            actions={columns.actions}
            onActivate={activate}
            onOpen={() => setDetail({ session })}
            onJump={jumps.toEdge}
            onRest={view.rest}
          />
          <ListState
            table={table}
            list={list}
            pastEnd={paged && pages.rows.start >= pages.rows.end}
            search={search}
            onGo={go}
          />
        </div>
        {detailed && (
          <RowDetail
            table={table}
            columns={columns.all}
            search={search}
            row={detailed}
            number={
              total !== undefined && list.before !== undefined
                ? active.row + list.before + 1
                : undefined
            }
            onClose={closeDetail}
          />
        )}
      </main>
      <Footer
        list={list}
        indexing={indexing}
        paged={paged}
        onPaged={(on) => rearrange({ view: on ? "pages" : null })}
      >
        {paged && (list.page || !list.error) && (
          <Pager pages={pages} onSize={(limit) => rearrange({ view: "pages", limit })} />
        )}
      </Footer>
    </MarksContext>
  );
}
