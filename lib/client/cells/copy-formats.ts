/** Writes a block of cells as text for the clipboard. */
import { stringifyExact } from "@/lib/shared/json";
import type { Values } from "../api/types";
import { cellOf, plainText } from "./cells";
import type { Column } from "./columns";

type Named = Pick<Column, "name" | "kind">;

export const COPY_FORMATS = {
  Text: (columns: Named[], rows: Values[]): string => separated(columns, rows, "\t").join("\n"),
  CSV: (columns: Named[], rows: Values[]): string =>
    [
      columns.map(({ name }) => quote(defuse(name), ",")).join(),
      ...separated(columns, rows, ","),
    ].join("\n"),
  JSON: (columns: Named[], rows: Values[]): string =>
    stringifyExact(
      rows.map((values) => Object.fromEntries(columns.map(({ name }) => [name, values[name]]))),
      "",
    ),
  Markdown: (columns: Named[], rows: Values[]): string =>
    [
      columns.map(({ name }) => escapeMarkdown(name)),
      columns.map(({ kind }) => (kind === "number" ? "--:" : "---")),
      ...rows.map((values) =>
        columns.map(({ name }) =>
          values[name] === null ? "" : escapeMarkdown(plainText(values[name])),
        ),
      ),
    ]
      .map((cells) => `| ${cells.join(" | ")} |`)
      .join("\n"),
};

export type CopyFormat = keyof typeof COPY_FORMATS;

function separated(columns: Named[], rows: Values[], separator: string): string[] {
  const field = (value: unknown, column: Named): string => {
    if (value === null) return "";
    const text = plainText(value);
    return cellOf(value, column).look === "number" ? text : quote(defuse(text), separator);
  };
  return rows.map((values) =>
    columns.map((column) => field(values[column.name], column)).join(separator),
  );
}

/** An apostrophe keeps a spreadsheet from running text as a formula. */
function defuse(text: string): string {
  return /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
}

function quote(text: string, separator: string): string {
  return text.includes(separator) || /["\r\n]/.test(text)
    ? `"${text.replaceAll('"', '""')}"`
    : text;
}

function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_~[\]<>|&]/g, "\\$&").replace(/\r\n?|\n/g, "<br>");
}
