import type { ReactNode } from "react";
import type { Column } from "@/lib/client/cells/columns";
import type { Tally } from "@/lib/client/hooks/use-summaries";
import type { Filter } from "@/lib/client/url-state/filters";
import { Section } from "../ui/popover";

/** What a part of a column's menu needs to count the list's rows, and to filter them by what it finds. */
export interface TallyProps {
  table: string;
  queryString: string;
  column: Column;
  /** Adds filters that must all hold. */
  onAdd(filters: Filter[]): void;
}

/** Starts a count, and cancels it while it runs. It stays one button, so that it keeps the focus. */
export function TallyButton({
  tally,
  children,
}: {
  tally: Tally<unknown>;
  children: ReactNode;
}): ReactNode {
  const { running, error } = tally;
  return (
    <Section>
      <button
        title={running ? undefined : "Counts every matching row"}
        onClick={running ? tally.cancel : tally.start}
      >
        {running ? "Counting… Cancel" : children}
      </button>
      {error && <p role="alert">{error.message}</p>}
    </Section>
  );
}
