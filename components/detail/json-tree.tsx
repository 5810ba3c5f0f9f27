import { useState, type ReactNode } from "react";
import { amount } from "@/lib/shared/amounts";
import { LongNumber, stringifyExact } from "@/lib/shared/json";
import styles from "./detail.module.css";

/** Deeper levels start folded, and are not drawn until they are opened. */
const OPEN_LEVELS = 2;
const MEMBERS_AT_ONCE = 200;

export function isBranch(value: unknown): value is object {
  return (
    value !== null &&
    typeof value === "object" &&
    !(value instanceof LongNumber) &&
    Object.keys(value).length > 0
  );
}

export function JsonTree({
  name,
  value,
  depth = 0,
}: {
  name?: string;
  value: unknown;
  depth?: number;
}): ReactNode {
  const [isOpen, setOpen] = useState(depth < OPEN_LEVELS);
  const [shown, setShown] = useState(MEMBERS_AT_ONCE);
  const label = name !== undefined && <bdi className={styles.member}>{name}: </bdi>;
  if (!isBranch(value))
    return (
      <div className={styles.leaf}>
        {label}
        {stringifyExact(value)}
      </div>
    );
  const members = Object.entries(value);
  return (
    <details
      className={styles.branch}
      open={isOpen}
      onToggle={(event) =>
        event.target === event.currentTarget && setOpen(event.currentTarget.open)
      }
    >
      <summary>
        {label}
        <span className="muted">
          {Array.isArray(value)
            ? `[${amount(members.length, "item")}]`
            : `{${amount(members.length, "member")}}`}
        </span>
      </summary>
      {isOpen &&
        members
          .slice(0, shown)
          .map(([key, member]) => (
            <JsonTree key={key} name={key} value={member} depth={depth + 1} />
          ))}
      {isOpen && shown < members.length && (
        <button onClick={() => setShown(shown + MEMBERS_AT_ONCE)}>Show more</button>
      )}
    </details>
  );
}
