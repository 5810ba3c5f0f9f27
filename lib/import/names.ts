/** The names of tables and columns, from those of files and headers. */
import path from "node:path";
import { fold, isReserved, ROWID_NAMES } from "./store/rules";

const EXTENSION =
  /(?:\.(csv|tsv|tab|psv|txt|json|jsonl|ndjson|geojson|parquet|zip|xlsx?))?(\.gz)?$/i;

/** Returns a file's extension in lower case, without `.gz`. It is empty if Rowseek does not read that kind of file. */
export function extensionOf(file: string): string {
  return EXTENSION.exec(file)![1]?.toLowerCase() ?? "";
}

export function looksLikeData(file: string): boolean {
  return EXTENSION.exec(file)![0] !== "";
}

export function tableNameOf(file: string): string {
  const name = path.basename(file).replace(EXTENSION, "").normalize().trim() || "data";
  return isReserved(name) ? `file_${name}` : name;
}

/** `name`, or the first of `name_2`, `name_3`… whose folded form is not taken. */
export function freeName(name: string, ...taken: Set<string>[]): string {
  for (let n = 1; ; n++) {
    const candidate = n === 1 ? name : `${name}_${n}`;
    if (!taken.some((names) => names.has(fold(candidate)))) return candidate;
  }
}

export function tidy(written: string): string {
  return written.replace(/[\s\0]+/g, " ").trim();
}

/** Makes a header's names unique. A blank one is named after its position, and a repeated one is numbered. */
export function columnNames(written: string[], verbatim = false): string[] {
  const names = verbatim ? written : written.map(tidy);
  const present = new Set(names.map(fold));
  // The rows' order lives in the row id, so one of its names has to stay free.
  const used = new Set(ROWID_NAMES.every((id) => present.has(id)) ? ["_rowid_"] : []);
  return names.map((name, i) => {
    const free =
      name && !used.has(fold(name)) ? name : freeName(name || `column_${i + 1}`, present, used);
    used.add(fold(free));
    return free;
  });
}
