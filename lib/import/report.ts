import path from "node:path";
import type { ImportReport } from "@/lib/db/features/indexer";
import type { SourceFile } from "./sources";
import type { Survey } from "./survey";

/** Returns what the command prints of an import, and what its table's page shows. It names no folder. */
export function reportOf(file: SourceFile, { rows, format, columns, notes }: Survey): ImportReport {
  return {
    file: file.entry ?? path.basename(file.name),
    rows,
    format,
    columns: columns.map(({ name, type, note, unit }) => ({ name, type, note, unit })),
    notes: [...notes, ...file.notes],
  };
}
