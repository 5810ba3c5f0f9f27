import { ArrowDownToLine, ArrowUpToLine, Navigation } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { TableInfo } from "@/lib/client/api/types";
import type { Column } from "@/lib/client/cells/columns";
import { shownSort, withPlace } from "@/lib/client/url-state/query-string";
import { formatNumber } from "@/lib/shared/amounts";
import { ValueInput } from "../filters/value-input";
import { Popover, Section } from "../ui/popover";
import { Calendar } from "./calendar";
import styles from "./jump.module.css";

export interface Jumps {
  toEdge(edge: "top" | "end"): void;
  /** Shows another view. */
  toView(queryString: string): void;
  /** Missing until a count has made every row reachable. */
  toRow: ((number: number) => void) | undefined;
}

interface Props {
  table: TableInfo;
  columns: Column[];
  queryString: string;
  total: number | undefined;
  ranked: boolean;
  jumps: Jumps;
}

export function JumpMenu({ table, columns, queryString, total, ranked, jumps }: Props): ReactNode {
  const byEngine = ranked && table.search.method === "engine";
  const leadName = ranked
    ? undefined
    : (shownSort(queryString, table.sort, false)[0]?.name ?? table.key[0]);
  const lead = columns.find(({ name }) => name === leadName);
  const timed = columns.filter(
    ({ kind, sortable }) => sortable && (kind === "time" || kind === "date"),
  );
  const trigger = (
    <button data-action="Jump">
      <Navigation size={14} />
      Jump
    </button>
  );
  return (
    <Popover label="Jump" trigger={trigger}>
      {(close) => {
        const closing =
          <T,>(jump: (to: T) => void) =>
          (to: T): void => {
            close();
            jump(to);
          };
        const [toEdge, toView] = [closing(jumps.toEdge), closing(jumps.toView)];
        const toRow = jumps.toRow && closing(jumps.toRow);
        // With landmarks a percentage is exact, and works on a view too.
        const toPercent = (percent: number): void =>
          toRow
            ? toRow(Math.min(Math.floor((total! * percent) / 100) + 1, total!))
            : toView(withPlace(queryString, { percent }));
        return (
          <>
            <Section>
              <div className={styles.edges}>
                <button onClick={() => toEdge("top")}>
                  <ArrowUpToLine size={14} /> Top
                </button>
                <button onClick={() => toEdge("end")}>
                  <ArrowDownToLine size={14} /> End
                </button>
              </div>
              {lead && (
                <ToValue
                  column={lead}
                  onGo={(start) => toView(withPlace(queryString, { start }))}
                />
              )}
              {(toRow || (table.paging === "keyset" && !byEngine)) && (
                <ToNumber
                  label="Percent"
                  hint="0 to 100"
                  min={0}
                  max={100}
                  step="any"
                  onGo={toPercent}
                />
              )}
              <ToNumber
                label="Row"
                hint={toRow ? `1 to ${formatNumber(total!)}` : "Press Count first"}
                min={1}
                max={total}
                onGo={toRow}
              />
            </Section>
            {timed.length > 0 && !byEngine && (
              <Calendar
                table={table.name}
                queryString={queryString}
                columns={timed}
                onGo={toView}
              />
            )}
          </>
        );
      }}
    </Popover>
  );
}

function GoForm({
  label,
  onGo,
  children,
}: {
  label: string;
  onGo: (() => void) | undefined;
  children: ReactNode;
}): ReactNode {
  return (
    <form
      className={styles.go}
      onSubmit={(event) => {
        event.preventDefault();
        onGo?.();
      }}
    >
      <span title={label}>{label}</span>
      {children}
      <button disabled={!onGo} aria-label={`Go to ${label.toLowerCase()}`}>
        Go
      </button>
    </form>
  );
}

function ToValue({ column, onGo }: { column: Column; onGo(value: string): void }): ReactNode {
  const [typed, setTyped] = useState("");
  return (
    <GoForm label={column.name} onGo={() => onGo(typed)}>
      <ValueInput
        label={`Value of ${column.name}`}
        column={column}
        value={typed}
        onChange={setTyped}
      />
    </GoForm>
  );
}

interface NumberProps {
  label: string;
  hint: string;
  min: number;
  max: number | undefined;
  step?: string;
  onGo: ((number: number) => void) | undefined;
}

function ToNumber({ label, hint, onGo, ...range }: NumberProps): ReactNode {
  const [typed, setTyped] = useState("");
  return (
    <GoForm label={label} onGo={onGo && (() => onGo(Number(typed)))}>
      <input
        type="number"
        aria-label={label}
        placeholder={hint}
        required
        disabled={!onGo}
        {...range}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
    </GoForm>
  );
}
