import { useState } from "react";
import type { Row } from "../api/types";
import type { ScrollSession } from "../scroll/session";

/** The row panel shows the active row, and keeps its own copy in case that is scrolled out of memory. */
export function useRowPanel(
  session: ScrollSession,
  activeRow: Row | undefined,
): { row: Row | undefined; open(): void; close(): void } {
  const [shown, setShown] = useState<{ session: ScrollSession; row?: Row }>();
  const row = shown?.session === session ? (activeRow ?? shown.row) : undefined;
  if (row && row !== shown?.row) setShown({ session, row });
  return { row, open: () => setShown({ session }), close: () => setShown(undefined) };
}
