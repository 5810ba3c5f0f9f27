import { describe, readFilters, withFilters } from "@/lib/client/filters";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import styles from "./filters.module.css";

export function FilterChips({
  search,
  onChange,
}: {
  search: string;
  onChange(search: string): void;
}): ReactNode {
  const filters = readFilters(search);
  if (filters.length === 0) return null;
  return (
    <ul aria-label="Filters" className={styles.chips}>
      {filters.map((filter, i) => (
        <li key={i}>
          <span>
            <b>{filter.column}</b> {describe(filter)}
          </span>
          <button
            className="icon"
            aria-label={`Remove the filter ${filter.column} ${describe(filter)}`}
            onClick={() => onChange(withFilters(search, filters.toSpliced(i, 1)))}
          >
            <X size={13} />
          </button>
        </li>
      ))}
    </ul>
  );
}
