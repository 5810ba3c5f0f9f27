/** A file is read twice: once to decide its columns from all their cells, and once to give their values. */
import { amount } from "@/lib/shared/amounts";
import { Failure } from "@/lib/shared/failure";
import {
  AS_TEXT,
  JsonProfile,
  TextProfile,
  VerbatimProfile,
  type ColumnStorage,
  type Profile,
} from "./detection/profiles";
import { newDigest } from "./formats/bytes";
import { openReader } from "./formats/read";
import { cite, quoted, Tally } from "./messages";
import { columnNames, tidy } from "./names";
import type { Stored, StoredColumn, StoredType } from "./store/rules";
import type {
  Cell,
  Content,
  Conventions,
  Layout,
  Literal,
  OnRow,
  Reader,
  ReadOptions,
} from "./types";

export interface FileColumn extends ColumnStorage {
  name: string;
  /** Among the file's cells. */
  position: number;
}

export interface Survey {
  reader: Reader;
  options: ReadOptions;
  /** Of the bytes that were streamed, which for Parquet are none. */
  sha256: string;
  format: string;
  columns: FileColumn[];
  rows: number;
  notes: string[];
}

/** Hears how many of the file's bytes have been read. */
export type OnProgress = (bytes: number) => void;

/** `previous` are the columns that the file gave when it was last imported. They are kept where they still fit. */
export async function surveyFile(
  content: Content,
  options: ReadOptions,
  previous: StoredColumn[],
  onProgress: OnProgress,
): Promise<Survey> {
  const reader = await openReader(
    content,
    options,
    previous.map(({ name }) => name),
  );
  const profiles: Profile[] = [];
  const newProfile = (json: boolean): Profile =>
    json ? new JsonProfile() : options.verbatim ? new VerbatimProfile() : new TextProfile();
  const isValue = valueTest(options);
  const nulls = new Tally();
  let rows = 0;
  const { layout, sha256 } = await readWhole(reader, true, onProgress, (cells, line, json) => {
    rows++;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (typeof cell === "number") continue;
      if (isValue(cell)) (profiles[i] ??= newProfile(json)).add(cell, line);
      else if (typeof cell === "string") nulls.add(cell, line);
    }
  });
  const notes = [...layout.notes];
  if (nulls.first)
    notes.push(
      `${amount(nulls.count, "value")} such as ${cite(nulls.first)} became NULL, by --null.`,
    );
  const conventions = conventionsOf(profiles);
  const names = columnNames(layout.names, options.verbatim);
  const unknown = options.text?.find((name) => name !== "*" && !names.includes(name));
  if (unknown)
    throw new Failure(
      "invalid",
      `--text names ${quoted(unknown)}, which is not one of its columns.`,
    );

  const columns = names.flatMap((name, position): FileColumn | [] => {
    const [written, profile] = [
      options.verbatim ? layout.names[position]! : tidy(layout.names[position]!),
      profiles[position],
    ];
    if (written === "" && (profile?.isEmpty ?? true) && rows > 0 && options.headerLine !== 0)
      return [];
    if (written !== "" && written !== name)
      notes.push(
        `Column ${position + 1}, ${quoted(written)}, is named ${quoted(name)}, to tell it from another.`,
      );
    const declared = layout.declared?.[position];
    if (declared) return { ...declared, store: (cell) => cell as Stored, name, position };
    const asText = !profile || options.text?.some((kept) => kept === name || kept === "*");
    const found = asText ? AS_TEXT : profile.settle(options, conventions, layout.delimiter);
    const before = previous.find((column) => column.name === name)?.type;
    return {
      ...(asText && profile ? found : keepingType(found, before, !profile || profile.isEmpty)),
      name,
      position,
    };
  });
  if (columns.length === 0)
    throw new Failure(
      "invalid",
      rows > 0 ? "it has no columns." : "it has no rows, and so no columns.",
    );
  if (columns.length < names.length)
    notes.push(
      `Left out ${amount(names.length - columns.length, "column")} with no name and no values.`,
    );
  return { reader, options, sha256, format: layout.format, columns, rows, notes };
}

/** Gives a column the type that it had, if that can hold all that it holds now. */
function keepingType(
  found: ColumnStorage,
  before: StoredType | undefined,
  isEmpty: boolean,
): ColumnStorage {
  if (before === undefined || before === found.type) return found;
  const note = `it would be ${found.type}, but keeps the type that it had (import --replace)`;
  if (isEmpty) return { type: before, store: () => null };
  if (before === "text") return { ...AS_TEXT, note };
  const isWider =
    (before === "real" && found.type === "integer" && !found.isWide) ||
    (before === "datetime" && found.type === "date");
  return isWider ? { ...found, type: before, note: found.note ?? note } : found;
}

/** Reads the file a second time, and gives each row's converted values to `onRow`, which must not keep the array. */
export async function readValues(
  survey: Survey,
  onProgress: OnProgress,
  onRow: (values: Stored[]) => void,
): Promise<void> {
  const { reader, options, columns } = survey;
  const isValue = valueTest(options);
  const values: Stored[] = [];
  const changed = new Failure(
    "invalid",
    "it changed while it was being read. Try again when it is complete.",
  );
  const { sha256 } = await readWhole(reader, false, onProgress, (cells) => {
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
  reader: Reader,
  surveying: boolean,
  onProgress: OnProgress,
  onRow: OnRow,
): Promise<{ layout: Layout; sha256: string }> {
  const digest = newDigest();
  let bytes = 0;
  const layout = await reader.read(
    onRow,
    (chunk) => {
      if (typeof chunk !== "number") digest.update(chunk);
      onProgress((bytes += typeof chunk === "number" ? chunk : chunk.length));
    },
    surveying,
  );
  return { layout, sha256: digest.digest("hex") };
}

function valueTest(options: ReadOptions): (cell: Cell) => cell is string | Literal {
  const nulls = new Set(options.null);
  return (cell): cell is string | Literal =>
    cell !== null &&
    cell !== undefined &&
    !(nulls.size > 0 && typeof cell === "string" && nulls.has(cell.trim()));
}

/** Returns the conventions that some column proves and no column contradicts. */
function conventionsOf(profiles: Profile[]): Conventions {
  const proofs = profiles.flatMap((profile) => profile.proves());
  const agreed = <Key extends keyof Conventions>(key: Key): Conventions[Key] => {
    const [only, other] = new Set(proofs.map((proof) => proof[key]).filter(Boolean));
    return other ? undefined : only;
  };
  return { decimal: agreed("decimal"), dates: agreed("dates") };
}
