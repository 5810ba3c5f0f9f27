import { useState, type ReactNode } from "react";
import type { Column } from "@/lib/client/cells/columns";
import {
  choicesFor,
  describe,
  meantOperator,
  type Choice,
  type Filter,
} from "@/lib/client/url-state/filters";
import { takesList } from "@/lib/shared/filter-operators";
import { RowPicker } from "./row-picker";
import { ValueInput } from "./value-input";

interface Props {
  column: Column;
  /** The test to change, if it is not a new one. */
  initial?: Filter;
  onAdd(filter: Filter): void;
  /** Takes the test as one of several, of which any may hold. */
  onOr?(filter: Filter): void;
}

/** Makes one test, from the choices that suit the column. */
export function FilterForm({ column, initial, onAdd, onOr }: Props): ReactNode {
  const isInitial = ({ op, value }: Choice): boolean =>
    op === initial?.op && (value ?? initial.values[0]) === initial.values[0];
  const choices = choicesFor(column);
  if (initial && !choices.some(isInitial))
    choices.push({ op: initial.op, label: describe({ op: initial.op, values: [] }) });
  const [picked, setChosen] = useState<number>();
  const chosen = picked ?? Math.max(choices.findIndex(isInitial), 0);
  const [typed, setTyped] = useState(initial?.values.join("\n") ?? "");
  const { op, value } = choices[chosen]!;
  const isList = takesList(op);
  const filterOf = (text: string): Filter => ({
    column: { name: column.name, dotted: column.dotted },
    op: meantOperator(op, column.kind, text),
    values: isList ? text.split("\n").filter(Boolean) : [value ?? text],
  });
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        const { submitter } = event.nativeEvent as SubmitEvent;
        (submitter?.getAttribute("name") === "or" ? onOr! : onAdd)(filterOf(typed));
      }}
    >
      <select
        aria-label="Condition"
        value={chosen}
        onChange={(event) => setChosen(Number(event.target.value))}
      >
        {choices.map(({ label }, i) => (
          <option key={i} value={i}>
            {label}
          </option>
        ))}
      </select>
      {column.isReference && (isList || op === "eq" || op === "ne") && (
        <RowPicker
          foreignKey={column.foreignKey!}
          onMark={(marked) => isList || setTyped(marked)}
          onChoose={(one) =>
            isList
              ? setTyped([...new Set([...filterOf(typed).values, one])].join("\n"))
              : onAdd(filterOf(one))
          }
        />
      )}
      {isList && (
        <textarea
          aria-label="Values"
          placeholder={
            column.isReference
              ? "Double-click names above, or type one value a line"
              : "One value a line"
          }
          rows={4}
          required
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      )}
      <div className="line">
        {!isList && value === undefined && (
          <ValueInput
            label="Value"
            column={column}
            isPeriod={op === "during"}
            value={typed}
            onChange={setTyped}
            mayBeEmpty={column.kind === "text" && (op === "eq" || op === "ne")}
          />
        )}
        <button className="primary">{initial ? "Change" : "Add filter"}</button>
        {onOr && (
          <button name="or" title="Keep this test, and add another that rows may pass instead">
            Or…
          </button>
        )}
      </div>
    </form>
  );
}
