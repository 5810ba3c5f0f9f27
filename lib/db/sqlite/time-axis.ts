import type { Column, Table } from "../../paging/table";
import type { Run } from "../runner";
import { columnRef, integer, raw, sql, type Sql } from "../sql";
import type { TimeAxis } from "../types";
import { LAST_SECOND } from "./instant";
import { readProfile, type NumberSpelling, type TextSpelling } from "./profile";
import { DAY, JULIAN_MS, secondsOfText } from "./times";

export async function timeAxis(run: Run, table: Table, column: Column): Promise<TimeAxis | null> {
  const { spelling, seen } = await readProfile(run, table, column);
  if (spelling)
    return spelling.kind === "text" ? textAxis(column, spelling) : numberAxis(column, spelling);
  // A column with no values has none that is not a time.
  return seen.number + seen.text + seen.blob === 0 ? numberAxis(column, { kind: "seconds" }) : null;
}

function numberAxis(column: Column, { kind }: NumberSpelling): TimeAxis {
  const ref = columnRef(column);
  const [epoch, day] = [integer(JULIAN_MS), raw(`${DAY * 1000}.0`)];
  const time = (seconds: Sql): Sql =>
    ({
      seconds,
      milliseconds: sql`${seconds} * 1000`,
      julian: sql`(${seconds} * 1000 + ${epoch}) / ${day}`,
    })[kind];
  const seconds = {
    seconds: ref,
    milliseconds: sql`${ref} / 1000.0`,
    julian: sql`(round(${ref} * ${day}) - ${epoch}) / 1000`,
  }[kind];
  const between = (from: Sql, to: Sql): Sql =>
    sql`${ref} >= ${time(from)} AND ${ref} < ${time(to)}`;
  return {
    dateOnly: false,
    sorted: true,
    seconds: sql`floor(${seconds})`,
    between,
    probes: (from, to) => [between(from, to)],
  };
}

/** As in `compareText`: loose bounds on the text for an index, and an exact test on the time. */
function textAxis(column: Column, { separator, sortsByTime, dateOnly }: TextSpelling): TimeAxis {
  const ref = columnRef(column);
  const seconds = secondsOfText(column);
  const within = (from: Sql, to: Sql, mark: string, slack: number): Sql => {
    const text = (time: Sql): Sql =>
      sql`strftime(${raw(`'%Y-%m-%d${mark}%H:%M:%S'`)}, min(${time}, ${integer(LAST_SECOND)}), 'unixepoch')`;
    return sql`${ref} >= rtrim(${text(sql`${from} - ${integer(slack)}`)}, '0:T ') AND ${ref} < ${text(sql`${to} - 1 + ${integer(slack)}`)} || '~'
      AND ${seconds} >= ${from} AND ${seconds} < ${to}`;
  };
  const between = (from: Sql, to: Sql): Sql => within(from, to, "T", 2 * DAY);
  // Rows with the other separator are looked for only where there is none with the usual one.
  const marks = separator === "T" ? ["T", " "] : [" ", "T"];
  return {
    dateOnly,
    sorted: sortsByTime,
    seconds,
    between,
    probes: (from, to) =>
      sortsByTime ? marks.map((mark) => within(from, to, mark, 0)) : [between(from, to)],
  };
}
