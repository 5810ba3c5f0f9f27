import type { ReactNode } from "react";
import type { Column } from "@/lib/client/cells/columns";
import type { ColumnKind } from "@/lib/client/cells/kinds";

interface Props {
  label: string;
  column: Column;
  value: string;
  mayBeEmpty?: boolean;
  /** Whether it takes a year, a month or a day. */
  isPeriod?: boolean;
  onChange(value: string): void;
}

/** Times are typed, not picked, so that one copied from a cell can be pasted with all its digits. */
const HINTS: Partial<Record<ColumnKind, string>> = {
  time: "YYYY-MM-DD hh:mm",
  bytes: "Base64",
  number: "Number",
};

export function ValueInput({
  label,
  column: { kind },
  value,
  mayBeEmpty,
  isPeriod,
  onChange,
}: Props): ReactNode {
  return (
    <input
      aria-label={label}
      // A number input would round long integers.
      type={kind === "date" && !isPeriod ? "date" : "text"}
      inputMode={kind === "number" ? "decimal" : undefined}
      placeholder={isPeriod ? "YYYY, YYYY-MM or a day" : (HINTS[kind] ?? "Value")}
      required={!mayBeEmpty}
      autoComplete="off"
      spellCheck={false}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
