import { amount } from "../amounts";
import { storeFile } from "../db/store/store";
import type { ReadOptions } from "../files/types";
import { printable, quoted } from "../files/words";
import type { ImportRequest } from "../imports/plan";
import { importFiles, type Outcome } from "../imports/run";
import { readingFlags } from "./flags";
import { showProgress } from "./progress";

export interface ImportOptions extends ReadOptions {
  dataDir: string;
  table?: string;
  index?: string[];
  search?: string[];
}

/** Imports files, says what was found in them, and gives their tables' names. */
export async function runImport(
  files: string[],
  given: ImportOptions,
  replace: ImportRequest["replace"],
  say: (text: string) => void,
): Promise<string[]> {
  const reading = readingFlags().map((option) => option.attributeName());
  const options = Object.fromEntries(
    Object.entries(given).filter(([name]) => reading.includes(name)),
  );
  const request = {
    files,
    table: given.table,
    index: given.index ?? [],
    search: given.search ?? [],
    options,
    replace,
  };
  let bar: (ReturnType<typeof showProgress> & { title: string }) | undefined;
  const began = performance.now();
  const outcomes = await dyingAtOnce(() =>
    importFiles(storeFile(given.dataDir), request, (title, done, step) => {
      if (performance.now() - began < 500) return;
      if (bar?.title !== title) bar = { ...showProgress(title), title };
      bar.update(done, step);
    }),
  ).finally(() => bar?.clear());
  for (const outcome of outcomes) say(report(outcome).map(printable).join("\n"));
  return outcomes.map(({ table }) => table);
}

/** A handler for Ctrl-C would have to wait for SQLite, and the store needs none. */
async function dyingAtOnce<T>(work: () => Promise<T>): Promise<T> {
  const handlers = (["SIGINT", "SIGTERM"] as const).map(
    (signal) => [signal, process.listeners(signal)] as const,
  );
  for (const [signal] of handlers) process.removeAllListeners(signal);
  try {
    return await work();
  } finally {
    for (const [signal, listeners] of handlers)
      for (const listener of listeners) process.on(signal, listener);
  }
}

function report({
  file,
  table,
  old,
  options,
  namesake,
  survey,
  indexed,
  searched,
}: Outcome): string[] {
  const indexes = [
    ...(indexed.length > 0 ? [`  Indexed ${indexed.map(quoted).join(", ")}.`] : []),
    ...(searched.length > 0
      ? [`  Built a full-text index over ${searched.map(quoted).join(", ")}.`]
      : []),
  ];
  if (!survey)
    return [`${file.name} is unchanged since it was imported as "${table}".`, ...indexes];
  const { columns, rows, format, notes } = survey;
  const dropped = Object.keys(old?.path === file.path ? (JSON.parse(old.options) as object) : {})
    .filter((name) => !(name in options))
    .map((name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
  const width = Math.min(Math.max(...columns.map(({ name }) => name.length)), 30);
  return [
    `Imported ${file.name} as "${table}"${old ? ", in place of the table that was there" : ""}: ${amount(rows, "row")}, ${format}.`,
    ...columns.map(
      ({ name, type, note }) =>
        `  ${name.padEnd(width)}  ${note ? `${type.padEnd(8)}  ${note}` : type}`,
    ),
    ...notes.map((note) => `  ${note}`),
    ...(dropped.length > 0
      ? [`  It was read with ${dropped.join(", ")} before, and not now.`]
      : []),
    ...(namesake
      ? [
          `  "${namesake.table}" is from ${namesake.path}. To replace it, import with --table and --replace.`,
        ]
      : []),
    ...indexes,
  ];
}
