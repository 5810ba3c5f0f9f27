/** How values are put into words. */
import { amount } from "../amounts";
import { LongNumber, stringifyExact } from "../json";
import type { ColumnKind } from "./kinds";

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
  return `0x${hex}${size > PREVIEWED_BYTES ? "…" : ""} (${cut ? "over " : ""}${amount(size, "byte")})`;
}
