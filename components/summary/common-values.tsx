import { ChartBarDecreasing } from "lucide-react";
import type { ReactNode } from "react";
import { cellOf, filterText } from "@/lib/client/cells/cells";
import { useCommonValues } from "@/lib/client/hooks/use-summaries";
import { BarList } from "../ui/bar-list";
import { Section } from "../ui/popover";
import { TallyButton, type TallyProps } from "./tally-button";

export function CommonValues({ table, queryString, column, onAdd }: TallyProps): ReactNode {
  const tally = useCommonValues(table, queryString, column);
  if (!tally.data) {
    return (
      <TallyButton tally={tally}>
        <ChartBarDecreasing size={14} /> Most common values
      </TallyButton>
    );
  }
  const bars = tally.data.map(({ value, count }) => ({
    label: cellOf(value, column).text.slice(0, 100),
    count,
    choose: () =>
      onAdd([
        value === null
          ? { column, op: "is_null", values: ["true"] }
          : { column, op: "eq", values: [filterText(value, column)] },
      ]),
  }));
  return (
    <Section title="Most common values">
      {bars.length > 0 ? <BarList bars={bars} /> : <p className="muted">No rows.</p>}
    </Section>
  );
}
