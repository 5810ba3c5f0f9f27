/** Any SQLite column can hold anything, so what it does hold is judged from a few values at each end. */
import type { Column, Table } from "../../paging/table";
import type { Run } from "../runner";
import { columnRef, join, raw, sql, tableRef } from "../sql";
import { parseInstant } from "./instant";

/** Times as numbers: Unix seconds, Unix milliseconds or Julian days. */
export interface NumberSpelling {
  kind: "seconds" | "milliseconds" | "julian";
}

export interface TextSpelling {
  kind: "text";
  separator: string;
  /** False when separators differ or zones are not UTC: the text then sorts by time only to within a day. */
  sortsByTime: boolean;
  dateOnly: boolean;
}

export type Spelling = NumberSpelling | TextSpelling;

export interface Profile {
  /** How many of the values seen were of each kind. */
  seen: Record<"number" | "text" | "blob", number>;
  /** Null unless most of them were times. */
  spelling: Spelling | null;
}

const LOOKED_AT = 40;

/** The numbers that are taken for times: 1973 to 5138 in Unix time, 1585 to 2406 in Julian days. */
const RANGES = [
  { kind: "milliseconds", from: 1e11, to: 1e14 },
  { kind: "seconds", from: 1e8, to: 1e11 },
  { kind: "julian", from: 2.3e6, to: 2.6e6 },
] as const;

export async function readProfile(run: Run, table: Table, column: Column): Promise<Profile> {
  const ref = columnRef(column);
  const from = sql`SELECT ${ref} AS v FROM ${tableRef(table)}`;
  const limit = raw(`LIMIT ${LOOKED_AT}`);
  const ends = [sql`SELECT v FROM (${from} WHERE ${ref} IS NOT NULL ${limit})`];
  if (table.kind === "table" && table.key.length > 0) {
    ends.push(sql`SELECT v FROM (${from} ORDER BY ${columnRef(table.key[0]!)} DESC ${limit})`);
  }
  const [row] = await run<{ seen: string }>(sql`
    SELECT json_group_array(CASE typeof(v) WHEN 'text' THEN substr(v, 1, 60) WHEN 'blob' THEN json('true') ELSE v END) AS seen
    FROM (${join(ends, " UNION ALL ")})`);
  const values = JSON.parse(row!.seen) as (string | number | true | null)[];
  const tally = (type: string): number => values.filter((value) => typeof value === type).length;
  return {
    seen: { number: tally("number"), text: tally("string"), blob: tally("boolean") },
    // Zero and empty text are common stand-ins for "never".
    spelling: spellingOf(values.filter(Boolean), column),
  };
}

function spellingOf(values: unknown[], column: Column): Spelling | null {
  const texts = values.filter(
    (v): v is string => typeof v === "string" && v.length >= 10 && !!parseInstant(v),
  );
  const numbers = values.filter((v) => typeof v === "number");
  const mayBeJulian = /DATE|TIME/i.test(column.type) || !numbers.every(Number.isInteger);
  const kinds = numbers.flatMap(
    (v) =>
      RANGES.find(
        ({ kind, from, to }) =>
          Math.abs(v) >= from && Math.abs(v) < to && (kind !== "julian" || mayBeJulian),
      )?.kind ?? [],
  );
  const times = texts.length + kinds.length;
  if (times === 0 || times * 2 < values.length) return null;
  if (texts.length < kinds.length)
    return { kind: RANGES.find(({ kind }) => kinds.includes(kind))!.kind };
  const separators = new Set(texts.flatMap((text) => text[10] ?? []));
  return {
    kind: "text",
    separator: [...separators][0] ?? " ",
    sortsByTime:
      separators.size <= 1 && !texts.some((text) => /:\d\d.*[+-](?!00(:?00)?$)/.test(text)),
    dateOnly: separators.size === 0,
  };
}
