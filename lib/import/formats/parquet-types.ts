/** Turns Parquet's raw values into stored ones. The library's own conversions would round decimals and cut times to milliseconds. */
import type { SchemaElement, SchemaTree } from "hyparquet";
import { shortestFloat } from "@/lib/shared/float";
import type { Stored, StoredType } from "../store/rules";

export interface Conversion {
  /** Missing for a number that `convert` writes as text, and whose values decide how it can be stored whole. */
  type?: StoredType;
  convert(value: never): Stored;
}

const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
export const textOf = (bytes: Uint8Array): string => utf8.decode(bytes);

/** Returns a column's conversion, and takes off its elements the annotations that the library would convert by. */
export function takeConversion(node: SchemaTree): Conversion {
  if (node.children.length === 0 && node.element.repetition_type !== "REPEATED")
    return takeLeaf(node.element);
  return { type: "json", convert: jsonWriter(node) };
}

function takeLeaf(element: SchemaElement): Conversion {
  const { type, converted_type: converted = "", logical_type: logical } = element;
  const kind = logical?.type ?? converted.replace(/_(MILLIS|MICROS)$/, "");
  const raw = (conversion: Conversion): Conversion => {
    delete element.converted_type;
    delete element.logical_type;
    return conversion;
  };
  const unit =
    logical && "unit" in logical
      ? logical.unit
      : converted.endsWith("MILLIS")
        ? "MILLIS"
        : "MICROS";
  const zone = logical && "isAdjustedToUTC" in logical && !logical.isAdjustedToUTC ? "" : "Z";
  const same = (value: Stored): Stored => value;
  if (kind === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    return raw({ convert: (value: number | bigint | Uint8Array) => decimalText(value, scale) });
  }
  if (type === "INT96") return { type: "datetime", convert: (nanos: bigint) => timeText(nanos, 9) };
  if (kind === "TIMESTAMP")
    return raw({
      type: "datetime",
      convert: (ticks: bigint) => timeText(ticks, UNIT_DIGITS[unit]) + zone,
    });
  if (kind === "DATE")
    return raw({
      type: "date",
      convert: (days: number) => timeText(BigInt(days) * 86_400n, 0).replace(/T.*/, ""),
    });
  if (kind === "TIME")
    return raw({
      type: "text",
      convert: (ticks: number | bigint) => timeText(BigInt(ticks), UNIT_DIGITS[unit]).slice(11),
    });
  if (kind === "JSON" || kind === "ENUM")
    return raw({ type: kind === "JSON" ? "json" : "text", convert: textOf });
  if (kind === "STRING" || kind === "UTF8" || kind === "UUID")
    return { type: "text", convert: same };
  if (kind === "FLOAT16" || type === "DOUBLE") return { type: "real", convert: same };
  if (type === "FLOAT") return { type: "real", convert: shortestFloat };
  if (type === "BOOLEAN") return { type: "boolean", convert: Number };
  if (
    converted === "UINT_64" ||
    (logical?.type === "INTEGER" && logical.bitWidth === 64 && !logical.isSigned)
  )
    return { convert: String };
  if (type === "INT32" || type === "INT64") return { type: "integer", convert: same };
  return raw({ type: "blob", convert: same });
}

function decimalText(value: number | bigint | Uint8Array, scale: number): string {
  const whole =
    value instanceof Uint8Array
      ? BigInt.asIntN(8 * value.length, BigInt(`0x0${Buffer.from(value).toString("hex")}`))
      : BigInt(value);
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
  return `${whole < 0n ? "-" : ""}${scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
}

/** Writes ticks since 1970 with all of their fraction's digits, so that the texts sort as the times do. */
function timeText(ticks: bigint, digits: number): string {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const date = new Date(Number((ticks - fraction) / perSecond) * 1000);
  // Writers mark an endless time by the greatest number.
  if (Number.isNaN(date.getTime())) return ticks > 0n ? "infinity" : "-infinity";
  return (
    date.toISOString().slice(0, -5) +
    (digits > 0 ? `.${String(fraction).padStart(digits, "0")}` : "")
  );
}

/** Makes the function that writes a list, map or struct as JSON. With `isItem`, a repeated node stands for one of its values. */
function jsonWriter(node: SchemaTree, isItem = false): (value: unknown) => string {
  const { element, children } = node;
  const kind = element.logical_type?.type ?? element.converted_type;
  const listOf = (item: (value: unknown) => string) => (value: unknown) =>
    `[${Array.from(value as unknown[], item)}]`;
  const membersOf = (entries: [string, string][]): string =>
    `{${entries.map(([key, json]) => `${JSON.stringify(key)}:${json}`)}}`;
  const [repeated] = children;
  let write: (value: never) => string;
  if (element.repetition_type === "REPEATED" && !isItem) write = listOf(jsonWriter(node, true));
  else if (!repeated) write = leafWriter(takeLeaf(element));
  else if (kind === "VARIANT")
    write = (value) =>
      JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
  else if (kind === "LIST" && repeated.children.length <= 1)
    write = listOf(jsonWriter(repeated.children[0] ?? repeated, !repeated.children[0]));
  else if (kind === "MAP" && repeated.children.length === 2) {
    const item = jsonWriter(repeated.children[1]!);
    write = (value: object) =>
      membersOf(Object.entries(value).map(([key, one]) => [key, item(one)]));
  } else {
    const fields = children.map((child) => [child.element.name, jsonWriter(child)] as const);
    write = (value: Record<string, unknown>) =>
      membersOf(fields.map(([name, field]) => [name, field(value[name])]));
  }
  return (value) => (value === null || value === undefined ? "null" : write(value as never));
}

function leafWriter({ type, convert }: Conversion): (value: never) => string {
  return (value) => {
    const stored = convert(value);
    if (stored instanceof Uint8Array)
      return `{"base64":"${Buffer.from(stored).toString("base64")}"}`;
    if (type === "boolean") return String(stored === 1);
    if (type === "real" && !Number.isFinite(stored)) return `"${stored}"`;
    return !type || ["integer", "real", "json"].includes(type)
      ? String(stored)
      : JSON.stringify(stored);
  };
}
