import type { Column } from "@/lib/client/columns";
import type { ColumnKind } from "@/lib/client/kinds";
import type { ReactNode } from "react";

interface Props {
  label: string;
  column: Column;
  value: string;
  mayBeEmpty?: boolean;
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
  onChange,
}: Props): ReactNode {
  return (
    <input
      aria-label={label}
      // A number input would round long integers.
      type={kind === "date" ? "date" : "text"}
      inputMode={kind === "number" ? "decimal" : undefined}
      placeholder={HINTS[kind] ?? "Value"}
      required={!mayBeEmpty}
      autoComplete="off"
      spellCheck={false}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
