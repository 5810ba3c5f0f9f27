import type { Column } from "@/lib/client/columns";
import { choicesFor, type Filter } from "@/lib/client/filters";
import { useState, type ReactNode } from "react";
import { ValueInput } from "./value-input";

/** Makes one filter, from the choices that suit the column. */
export function FilterForm({
  column,
  onAdd,
}: {
  column: Column;
  onAdd(filter: Filter): void;
}): ReactNode {
  const choices = choicesFor(column);
  const [chosen, setChosen] = useState(0);
  const [typed, setTyped] = useState("");
  const { op, value } = choices[chosen]!;
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        onAdd({
          column: column.name,
          op,
          values: op === "in" ? typed.split("\n").filter(Boolean) : [value ?? typed],
        });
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
      {op === "in" && (
        <textarea
          aria-label="Values"
          placeholder="One value a line"
          rows={4}
          required
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      )}
      <div className="line">
        {op !== "in" && value === undefined && (
          <ValueInput
            label="Value"
            column={column}
            value={typed}
            onChange={setTyped}
            mayBeEmpty={column.kind === "text" && (op === "eq" || op === "ne")}
          />
        )}
        <button className="primary">Add filter</button>
      </div>
    </form>
  );
}
