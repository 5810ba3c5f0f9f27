import { printable, quoted } from "@/lib/import/messages";
import type { ImportRequest } from "@/lib/import/plan";
import { reportOf } from "@/lib/import/report";
import { importFiles, type Outcome } from "@/lib/import/run";
import { storeFile } from "@/lib/import/store/store";
import type { ReadOptions } from "@/lib/import/types";
import { amount } from "@/lib/shared/amounts";
import { readingFlags } from "./flags";
import { limitHeapGrowth } from "./heap";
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
  limitHeapGrowth("importing");
  const outcomes = await withoutSignalHandlers(() =>
    importFiles(storeFile(given.dataDir), request, (title, done, step) => {
      if (performance.now() - began < 500) return;
      if (bar?.title !== title) bar = { ...showProgress(title), title };
      bar.update(done, step);
    }),
  ).finally(() => bar?.clear());
  limitHeapGrowth("serving");
  for (const outcome of outcomes) say(report(outcome).map(printable).join("\n"));
  return outcomes.map(({ table }) => table);
}

/** Lets Ctrl-C kill the process at once. A handler would have to wait for SQLite, and the store is safe without one. */
async function withoutSignalHandlers<T>(work: () => Promise<T>): Promise<T> {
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
  const { columns, rows, format, notes } = reportOf(file, survey);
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
