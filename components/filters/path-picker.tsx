import { useState, type ReactNode } from "react";
import type { Column } from "@/lib/client/cells/columns";
import { memberStep } from "@/lib/client/cells/paths";
import { leadsOn, useSteps } from "@/lib/client/hooks/use-paths";
import { ColumnSelect } from "../ui/column-select";
import styles from "./filters.module.css";

interface Props {
  table: string;
  label: string;
  /** The columns that a path may start from. */
  columns: Column[];
  /** The column that is chosen at each step. The last is the one that is meant. */
  path: Column[];
  onChange(path: Column[]): void;
}

/** Picks a column, and then if wanted a column of the row that it points at, or a member of its JSON, and so on. */
export function PathPicker({ table, label, columns, path, onChange }: Props): ReactNode {
  return (
    <>
      <ColumnSelect
        label={label}
        columns={columns}
        chosen={path[0]!}
        onChoose={(column) => onChange([column])}
      />
      {path.map(
        (from, i) =>
          leadsOn(from) && (
            <NextStep
              key={from.name}
              table={table}
              from={from}
              chosen={path[i + 1]}
              onChoose={(column) =>
                onChange([...path.slice(0, i + 1), ...(column ? [column] : [])])
              }
            />
          ),
      )}
    </>
  );
}

/** The values of the two options that are no column. A path always has a dot. */
const [ITSELF, TYPED] = ["itself", "typed"];

function NextStep({
  table,
  from,
  chosen,
  onChoose,
}: {
  table: string;
  from: Column;
  chosen: Column | undefined;
  onChoose(column: Column | undefined): void;
}): ReactNode {
  const { data: steps, error } = useSteps(table, from);
  const [typed, setTyped] = useState<string>();
  if (steps === null) return null;
  const target = from.isReference ? from.foreignKey!.table : undefined;
  return (
    <div className={styles.step}>
      <select
        aria-label={target ? `Column of ${target}` : `Member of ${from.name}`}
        aria-busy={!steps && !error}
        value={typed === undefined ? (chosen?.name ?? ITSELF) : TYPED}
        onChange={({ target: { value } }) => {
          setTyped(value === TYPED ? "" : undefined);
          onChoose(steps?.find(({ column }) => column.name === value)?.column);
        }}
      >
        <option value={ITSELF}>
          {target ? `The ${target} row, or a column of it…` : "The whole value, or a member…"}
        </option>
        {steps?.map(({ name, column }) => (
          <option key={column.name} value={column.name}>
            {name}
          </option>
        ))}
        {!target && <option value={TYPED}>Another member…</option>}
      </select>
      {typed !== undefined && (
        <input
          aria-label="The member's name"
          placeholder="Its name"
          autoComplete="off"
          spellCheck={false}
          value={typed}
          onChange={({ target: { value } }) => {
            setTyped(value);
            onChoose(value ? memberStep(from, value, []).column : undefined);
          }}
        />
      )}
      {error && <p role="alert">{error.message}</p>}
    </div>
  );
}
