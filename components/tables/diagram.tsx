import { useState, type ReactNode } from "react";
import type { KeyInfo, TableInfo } from "@/lib/client/api/types";
import { formatNumber } from "@/lib/shared/amounts";
import { StructureLink } from "./structure-link";
import styles from "./structure.module.css";

/** The pixels from the middle of one box to the middle of the next. */
const PITCH = 52;
const SHOWN_AT_FIRST = 8;

/**
 * Draws a table between those that point at it and those that it points at. It is as readable among thousands of tables
 * as among ten, and each neighbour leads to its own diagram.
 */
export function Diagram({ table }: { table: TableInfo }): ReactNode {
  const [showAll, setShowAll] = useState(false);
  const sides = [table.referenced_by, table.foreign_keys];
  const [inward = [], outward = []] = sides.map((keys) =>
    showAll ? keys : keys.slice(0, SHOWN_AT_FIRST),
  );
  const more = sides.flat().length - inward.length - outward.length;
  const height = PITCH * Math.max(inward.length, outward.length);
  if (height === 0) return null;
  return (
    <>
      <h2>Foreign keys</h2>
      <div className={styles.diagram} role="group" aria-label="Diagram of foreign keys">
        <Neighbours label={`Tables that point at ${table.name}`} keys={inward} />
        <Arrows count={inward.length} height={height} inward />
        <strong title={table.name}>{table.name}</strong>
        <Arrows count={outward.length} height={height} />
        <Neighbours label={`Tables that ${table.name} points at`} keys={outward} />
      </div>
      {more > 0 && <button onClick={() => setShowAll(true)}>Show {formatNumber(more)} more</button>}
    </>
  );
}

function Neighbours({ label, keys }: { label: string; keys: KeyInfo[] }): ReactNode {
  if (keys.length === 0) return null;
  return (
    <ul aria-label={label}>
      {keys.map(({ table, columns }, i) => (
        <li key={i} style={{ height: PITCH }}>
          <StructureLink table={table} title={`${table}, by ${columns.join(", ")}`}>
            <span>{table}</span> <span className="muted">{columns.join(", ")}</span>
          </StructureLink>
        </li>
      ))}
    </ul>
  );
}

function Arrows({
  count,
  height,
  inward,
}: {
  count: number;
  height: number;
  inward?: true;
}): ReactNode {
  if (count === 0) return null;
  const arrows = Array.from({ length: count }, (_, i) => {
    const neighbour = height / 2 + (i - (count - 1) / 2) * PITCH;
    const [from, to] = inward ? [neighbour, height / 2] : [height / 2, neighbour];
    return `M0 ${from}C22 ${from} 14 ${to} 36 ${to}H43m-5 -4l5 4l-5 4`;
  });
  return (
    <svg width={44} height={height} aria-hidden>
      <path d={arrows.join("")} />
    </svg>
  );
}
