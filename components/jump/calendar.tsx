import { ChartBarDecreasing, ChevronLeft } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { Column } from "@/lib/client/cells/columns";
import { usePeriods, type Period, type Unit } from "@/lib/client/hooks/use-summaries";
import { sortOf, withPlace, withSort } from "@/lib/client/url-state/query-string";
import { BarList } from "../ui/bar-list";
import { ColumnSelect } from "../ui/column-select";
import { Section } from "../ui/popover";
import styles from "./jump.module.css";

interface Props {
  table: string;
  queryString: string;
  /** Those that hold times. */
  columns: Column[];
  onGo(queryString: string): void;
}

const UNITS: Unit[] = ["year", "month", "day"];
const LABELS = {
  year: { year: "numeric" },
  month: { month: "short" },
  day: { day: "numeric" },
} as const;
const WEEKDAYS = ["M", "T", "W", "T", "F", "S", "S"];

function nameOf({ from }: Period, parts: Intl.DateTimeFormatOptions): string {
  return new Date(from).toLocaleDateString("en", { ...parts, timeZone: "UTC" });
}

/** Years, then a year's months, then a month's days. Going to one sorts by the column. */
export function Calendar({ table, queryString, columns, onGo }: Props): ReactNode {
  const [lead] = sortOf(queryString);
  const [column, setColumn] = useState(
    columns.find(({ name }) => name === lead?.name) ?? columns[0]!,
  );
  const [path, setPath] = useState<Period[]>([]);
  const [asked, setAsked] = useState(false);
  const [unit, within] = [UNITS[path.length]!, path.at(-1)];
  const {
    data: periods,
    error,
    isFetching,
  } = usePeriods(table, queryString, { column, unit, within, asked });

  function go({ from, to }: Period): void {
    const isLead = lead?.name === column.name;
    // In a descending order, a period begins at its last moment.
    const lastMoment = new Date(Date.parse(to) - 1).toISOString().replace("Z", "999Z");
    const start = isLead && lead.descending ? lastMoment : from;
    onGo(
      withPlace(
        isLead
          ? queryString
          : withSort(queryString, [
              { name: column.name, dotted: column.dotted, descending: false },
            ]),
        {
          start,
        },
      ),
    );
  }
  const choose = (period: Period): void =>
    unit === "day" ? go(period) : setPath([...path, period]);

  return (
    <Section title="Calendar, in UTC">
      {within ? (
        <div className="line">
          <button
            className="icon"
            aria-label={`Back to ${UNITS[path.length - 1]}s`}
            onClick={() => setPath(path.slice(0, -1))}
          >
            <ChevronLeft size={15} />
          </button>
          <button className={styles.within} onClick={() => go(within)}>
            Go to{" "}
            {nameOf(within, unit === "day" ? { month: "long", year: "numeric" } : LABELS.year)}
          </button>
        </div>
      ) : (
        <ColumnSelect
          label="Column of times"
          columns={columns}
          chosen={column}
          onChoose={setColumn}
        />
      )}
      {error && <p role="alert">{error.message}</p>}
      {!periods && !error && <p className="muted">Looking…</p>}
      {periods?.length === 0 && <p className="muted">No times in this column.</p>}
      {periods?.[0]?.count !== undefined ? (
        <BarList
          bars={periods.map((period) => ({
            label: nameOf(period, LABELS[unit]),
            count: period.count!,
            choose: () => choose(period),
          }))}
        />
      ) : (
        periods?.[0] && (
          <>
            <div className={styles.periods} data-unit={unit}>
              {unit === "day" &&
                WEEKDAYS.map((day, i) => (
                  <span key={i} aria-hidden>
                    {day}
                  </span>
                ))}
              {periods.map((period) => (
                <button
                  key={period.from}
                  disabled={!period.has_rows}
                  style={
                    unit === "day"
                      ? { gridColumn: new Date(period.from).getUTCDay() || 7 }
                      : undefined
                  }
                  onClick={() => choose(period)}
                >
                  {nameOf(period, LABELS[unit])}
                </button>
              ))}
            </div>
            <button title="Counts every matching row" onClick={() => setAsked(true)}>
              <ChartBarDecreasing size={14} />{" "}
              {asked && isFetching ? "Counting…" : `Rows per ${unit}`}
            </button>
          </>
        )
      )}
    </Section>
  );
}
