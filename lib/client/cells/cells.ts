/** How values are put into words. */
import { amount } from "@/lib/shared/amounts";
import { LongNumber, stringifyExact } from "@/lib/shared/json";
import type { ColumnKind } from "./kinds";
import { pictureType } from "./pictures";

export interface Cell {
  look:
    "null" | "empty" | "blank" | "number" | "boolean" | "time" | "bytes" | "json" | "url" | "text";
  text: string;
}

const PREVIEWED_BYTES = 8;

export function cellOf(value: unknown, { kind }: { kind: ColumnKind }, truncated = false): Cell {
  const more = truncated ? "…" : "";
  if (value === null || value === undefined) return { look: "null", text: "NULL" };
  if (kind === "json")
    return {
      look: "json",
      text:
        (typeof value === "string" && (truncated || /^[[{]/.test(value))
          ? value
          : stringifyExact(value)) + more,
    };
  if (value === "") return { look: "empty", text: "empty" };
  if (typeof value === "string" && value.trim() === "")
    return { look: "blank", text: JSON.stringify(value) + more };
  if (isBytes(value)) return { look: "bytes", text: previewBytes(value.base64, truncated) };
  const text = plainText(value) + more;
  if (kind === "boolean" && (typeof value === "boolean" || value === 0 || value === 1))
    return { look: "boolean", text };
  if (
    typeof value === "number" ||
    value instanceof LongNumber ||
    ((kind === "number" || kind === "time") && /^-?[\d.]+$/.test(text))
  ) {
    return { look: "number", text };
  }
  if (typeof value === "object") return { look: "json", text };
  if (kind === "time" || kind === "date") return { look: "time", text };
  // Only these schemes: a javascript: or data: value must never be one click from running.
  return {
    look: !truncated && /^https?:\/\/[^\s/]\S*$/i.test(text) && URL.canParse(text) ? "url" : "text",
    text,
  };
}

/** A value as it is copied. */
export function plainText(value: unknown): string {
  if (typeof value === "string") return value;
  return isBytes(value) ? value.base64 : stringifyExact(value);
}

/** A value as a filter on its own column takes it. In `jsonb`, the string "1" needs its quotes. */
export function filterText(value: unknown, { type }: { type: string }): string {
  return type === "jsonb" ? stringifyExact(value) : plainText(value);
}

export function isBytes(value: unknown): value is { base64: string } {
  return (
    typeof (value as { base64?: unknown } | null)?.base64 === "string" &&
    Object.keys(value!).length === 1
  );
}

function previewBytes(base64: string, truncated: boolean): string {
  const size = Math.floor((base64.replace(/=+$/, "").length * 3) / 4);
  const bytes = [...atob(base64.slice(0, 12)).slice(0, PREVIEWED_BYTES)];
  const hex = bytes.map((byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join("");
  const picture = pictureType(base64)?.toUpperCase();
  const start = picture ? `${picture} picture` : `0x${hex}${size > PREVIEWED_BYTES ? "…" : ""}`;
  return `${start} (${truncated ? "over " : ""}${amount(size, "byte")})`;
}

/** Rewrites an ISO 8601 time in this browser's zone, with all its digits. A time with no zone is UTC. Other text stays. */
export function inLocalZone(text: string): string {
  const [, day, time, fraction = "", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d)?)(\.\d+)?(Z|[+-]\d\d:\d\d)?$/.exec(text) ?? [];
  const instant = new Date(`${day}T${time}${zone}`);
  const ahead = -instant.getTimezoneOffset();
  // Old local mean times are no whole number of minutes from UTC.
  if (!day || !Number.isInteger(ahead) || instant.getSeconds() !== instant.getUTCSeconds())
    return text;
  const shifted = new Date(instant.getTime() + ahead * 60_000).toISOString().slice(0, -5);
  return `${shifted}${fraction}${ahead < 0 ? "-" : "+"}${new Date(Math.abs(ahead) * 60_000).toISOString().slice(11, 16)}`;
}
