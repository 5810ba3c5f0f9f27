import { useEffect, useState } from "react";
import { formatName } from "@/lib/schema/names";
import { amount } from "@/lib/shared/amounts";
import { copyText } from "../api/clipboard";
import { fetchPage } from "../api/requests";
import type { Row } from "../api/types";
import type { Column } from "../cells/columns";
import { COPY_FORMATS, type CopyFormat } from "../cells/copy-formats";
import { blockBetween } from "../scroll/grid-keys";
import { change, listOf, withFewFields, withNewer } from "../url-state/query-string";
import type { List } from "./use-list";
import type { Selection } from "./use-selection";

const MAX_ROWS = 20_000;
const SHOWN_MS = 3000;

export interface Copier {
  copy(format: CopyFormat): void;
  /** What came of the last copy, for a moment. */
  outcome: { message: string } | undefined;
}

/** Copies the selected cells. Rows that are cut short, or no longer in memory, are read whole first. */
export function useCopy(
  table: string,
  queryString: string,
  list: List,
  shown: Column[],
  { active, block }: Selection,
): Copier {
  const [outcome, setOutcome] = useState<{ message: string }>();
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  const { top, bottom, left, right } = block ?? blockBetween(active, active);
  const count = bottom - top + 1;
  const columns = shown.slice(left, right + 1);

  async function readWhole(): Promise<Row[]> {
    if (count > MAX_ROWS)
      throw new Error(`At most ${amount(MAX_ROWS, "row")} can be copied. Export takes any number.`);
    const known = Array.from({ length: count }, (_, i) => list.rowAt(top + i));
    const isWhole = (row: Row | undefined): row is Row =>
      !!row && !columns.some(({ name }) => row.truncated.includes(name));
    if (known.every(isWhole)) return known;
    const wanted = {
      fields: columns.map(formatName).join(),
      limit: count,
      include_cursors: "true",
    };
    const place = list.placeOf(top);
    const rows: Row[] = [];
    let link: string | null =
      place === null
        ? null
        : withNewer(withFewFields(change(`${listOf(queryString)}&${place}`, wanted)), {
            max_age: 60,
          });
    while (link !== null && rows.length < count) {
      const page = await fetchPage(table, link);
      rows.push(...page.rows);
      link = page.next;
    }
    if (rows.length < count || known.some((row, i) => row && row.cursor !== rows[i]!.cursor))
      throw new Error("These rows have changed. Refresh, and select them again.");
    return rows.slice(0, count);
  }

  return {
    outcome,
    copy(format) {
      const text = readWhole().then((rows) =>
        COPY_FORMATS[format](
          columns,
          rows.map(({ values }) => values),
        ),
      );
      copyText(text).then(
        () => setOutcome({ message: `Copied ${amount(count * columns.length, "cell")}.` }),
        (error: Error) => setOutcome({ message: `Not copied. ${error.message}` }),
      );
    },
  };
}
