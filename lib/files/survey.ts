/** A file is read twice: once to decide its columns from all their cells, and once to give their values. */
import { amount } from "../amounts";
import type { Stored } from "../db/store/terms";
import { Failure } from "../failure";
import { newDigest } from "./bytes";
import { columnNames, tidy } from "./names";
import { AS_TEXT, JsonProfile, TextProfile, type Profile, type Stowage } from "./profiles";
import { readRows } from "./read";
import type { Cell, Habits, Layout, Literal, OnRow, ReadOptions } from "./types";
import { quoted } from "./words";

export interface FileColumn extends Stowage {
  name: string;
  /** Among the file's cells. */
  position: number;
}

export interface Survey {
  file: string;
  options: ReadOptions;
  /** Of the file's bytes. */
  sha256: string;
  format: string;
  columns: FileColumn[];
  rows: number;
  notes: string[];
}

/** Hears how many of the file's bytes have been read. */
export type OnProgress = (bytes: number) => void;

export async function surveyFile(
  file: string,
  options: ReadOptions,
  onProgress: OnProgress,
): Promise<Survey> {
  const profiles: Profile[] = [];
  const isValue = valueTest(options);
  let rows = 0;
  const { layout, sha256 } = await readWhole(file, options, onProgress, (cells, line, json) => {
    rows++;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (isValue(cell))
        (profiles[i] ??= json ? new JsonProfile() : new TextProfile()).add(cell, line);
    }
  });
  const notes = [...layout.notes];
  const habits = habitsOf(profiles);
  const names = columnNames(layout.names);
  const unknown = options.text?.find((name) => name !== "*" && !names.includes(name));
  if (unknown)
    throw new Failure(
      "invalid",
      `--text names ${quoted(unknown)}, which is not one of its columns.`,
    );

  const columns = names.flatMap((name, position): FileColumn | [] => {
    const [written, profile] = [tidy(layout.names[position]!), profiles[position]];
    if (written === "" && (profile?.isEmpty ?? true) && rows > 0 && options.headerLine !== 0)
      return [];
    if (written !== "" && written !== name)
      notes.push(
        `Column ${position + 1}, ${quoted(written)}, is named ${quoted(name)}, to tell it from another.`,
      );
    const asText = !profile || options.text?.some((kept) => kept === name || kept === "*");
    return {
      ...(asText ? AS_TEXT : profile.settle(options, habits, layout.delimiter)),
      name,
      position,
    };
  });
  if (columns.length === 0) throw new Failure("invalid", "it has no columns.");
  if (columns.length < names.length)
    notes.push(
      `Left out ${amount(names.length - columns.length, "column")} with no name and no values.`,
    );
  return { file, options, sha256, format: layout.format, columns, rows, notes };
}

/** `onRow` must not keep the array that it is given. */
export async function readValues(
  survey: Survey,
  onProgress: OnProgress,
  onRow: (values: Stored[]) => void,
): Promise<void> {
  const { file, options, columns } = survey;
  const isValue = valueTest(options);
  const values: Stored[] = [];
  const changed = new Failure(
    "invalid",
    "it changed while it was being read. Try again when it is complete.",
  );
  const { sha256 } = await readWhole(file, options, onProgress, (cells) => {
    try {
      for (let i = 0; i < columns.length; i++) {
        const cell = cells[columns[i]!.position];
        values[i] = isValue(cell) ? columns[i]!.store(cell) : null;
      }
    } catch {
      // Every cell that was surveyed can be converted.
      throw changed;
    }
    onRow(values);
  });
  if (sha256 !== survey.sha256) throw changed;
}

async function readWhole(
  file: string,
  options: ReadOptions,
  onProgress: OnProgress,
  onRow: OnRow,
): Promise<{ layout: Layout; sha256: string }> {
  const digest = newDigest();
  let bytes = 0;
  const layout = await readRows(file, options, onRow, (chunk) => {
    digest.update(chunk);
    onProgress((bytes += chunk.length));
  });
  return { layout, sha256: digest.digest("hex") };
}

function valueTest(options: ReadOptions): (cell: Cell) => cell is string | Literal {
  const nulls = new Set(options.null);
  return (cell): cell is string | Literal =>
    cell !== null &&
    cell !== undefined &&
    !(nulls.size > 0 && typeof cell === "string" && nulls.has(cell.trim()));
}

/** What some columns prove, and no column denies. */
function habitsOf(profiles: Profile[]): Habits {
  const proofs = profiles.flatMap((profile) => profile.proves());
  const agreed = <Key extends keyof Habits>(key: Key): Habits[Key] => {
    const [only, other] = new Set(proofs.map((proof) => proof[key]).filter(Boolean));
    return other ? undefined : only;
  };
  return { decimal: agreed("decimal"), dates: agreed("dates") };
}
