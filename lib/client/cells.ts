/** How values are put into words. */
import { LongNumber, stringifyExact } from "../json";
import type { KeyInfo, Row } from "./api";
import type { ColumnKind } from "./columns";
import { withFilters } from "./filters";
import { tablePath } from "./paths";

export interface Cell {
  look:
    "null" | "empty" | "blank" | "number" | "boolean" | "time" | "bytes" | "json" | "url" | "text";
  text: string;
}

const PREVIEWED_BYTES = 8;

export function cellOf(value: unknown, { kind }: { kind: ColumnKind }, cut = false): Cell {
  const more = cut ? "…" : "";
  if (value === null || value === undefined) return { look: "null", text: "NULL" };
  if (kind === "json")
    return {
      look: "json",
      text:
        (typeof value === "string" && (cut || /^[[{]/.test(value))
          ? value
          : stringifyExact(value)) + more,
    };
  if (value === "") return { look: "empty", text: "empty" };
  if (typeof value === "string" && value.trim() === "")
    return { look: "blank", text: JSON.stringify(value) + more };
  if (isBytes(value)) return { look: "bytes", text: previewBytes(value.base64, cut) };
  const text = plainText(value) + more;
  if (kind === "boolean" && (typeof value === "boolean" || value === 0 || value === 1))
    return { look: "boolean", text };
  if (
    typeof value === "number" ||
    value instanceof LongNumber ||
    (kind === "number" && /^-?[\d.]+$/.test(text))
  ) {
    return { look: "number", text };
  }
  if (typeof value === "object") return { look: "json", text };
  if (kind === "time" || kind === "date") return { look: "time", text };
  // Only these schemes: a javascript: or data: value must never be one click from running.
  return {
    look: !cut && /^https?:\/\/[^\s/]\S*$/i.test(text) && URL.canParse(text) ? "url" : "text",
    text,
  };
}

/** A value as it is copied, and as a filter takes it. */
export function plainText(value: unknown): string {
  if (typeof value === "string") return value;
  return isBytes(value) ? value.base64 : stringifyExact(value);
}

export function isBytes(value: unknown): value is { base64: string } {
  return (
    typeof (value as { base64?: unknown } | null)?.base64 === "string" &&
    Object.keys(value!).length === 1
  );
}

function previewBytes(base64: string, cut: boolean): string {
  const size = Math.floor((base64.replace(/=+$/, "").length * 3) / 4);
  const bytes = [...atob(base64.slice(0, 12)).slice(0, PREVIEWED_BYTES)];
  const hex = bytes.map((byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join("");
  return `0x${hex}${size > PREVIEWED_BYTES ? "…" : ""} (${cut ? "over " : ""}${formatNumber(size)} ${size === 1 ? "byte" : "bytes"})`;
}

export function formatNumber(number: number): string {
  return number.toLocaleString("en");
}

/** The page for the rows that a foreign key joins to this one. Null if a value that it needs is not at hand. */
export function joinedPath(row: Row, key: KeyInfo, direction: "out" | "in"): string | null {
  const [own, other] =
    direction === "out"
      ? [key.columns, key.referenced_columns]
      : [key.referenced_columns, key.columns];
  const known = own.every((name) => (row.values[name] ?? null) !== null && !row.cut.includes(name));
  if (!known || own.length !== other.length) return null;
  const filters = own.map((name, i) => ({
    column: other[i]!,
    op: "eq",
    values: [plainText(row.values[name])],
  }));
  return tablePath(key.table, withFilters("", filters));
}
