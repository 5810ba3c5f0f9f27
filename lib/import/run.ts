import { Failure } from "@/lib/shared/failure";
import { quoted } from "./messages";
import { planImports, type ImportRequest, type Step } from "./plan";
import { reportOf } from "./report";
import { findFiles, withFileName } from "./sources";
import type { StoredColumn } from "./store/rules";
import { Store } from "./store/store";
import { readValues, surveyFile, type Survey } from "./survey";

export interface Outcome extends Step {
  /** Missing if the file was not read. */
  survey: Survey | undefined;
  indexed: string[];
  searched: string[];
}

/** `done` runs from 0 to 1, for each title. */
export type OnImport = (title: string, done: number, step: string) => void;

/** Roughly the part of the time that goes on the first pass. */
const SURVEYING = 0.35;

/** Imports every file or none. They are all read through once before the store is touched. */
export async function importFiles(
  storeFile: string,
  request: ImportRequest,
  progress: OnImport,
): Promise<Outcome[]> {
  const files = await findFiles(request.files);
  const surveys = new Map<string, Survey>();
  const reporting =
    ({ file }: Step, from: number, to: number, step: string) =>
    (bytes: number) =>
      progress(
        `Importing ${file.name}`,
        from + (to - from) * Math.min(bytes / file.content.size, 1),
        step,
      );

  async function prepare(steps: Step[], open?: Store): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const step of steps) {
      const key = JSON.stringify([step.file.path, step.file.entry, step.options]);
      if (!step.unchanged && !surveys.has(key)) {
        // A file that has changed keeps its columns, until other flags or --replace start afresh.
        const isAsBefore =
          step.isOwn &&
          request.replace !== "named" &&
          JSON.stringify(step.options) === step.old!.options;
        const shapeIn = async (store: Store): Promise<StoredColumn[]> => store.shapeOf(step.table);
        const previous = isAsBefore
          ? await (open ? shapeIn(open) : Store.open(storeFile, shapeIn))
          : [];
        const onProgress = reporting(step, 0, SURVEYING, "reading");
        surveys.set(
          key,
          await withFileName(
            step.file,
            surveyFile(step.file.content, step.options, previous, onProgress),
          ),
        );
      }
      outcomes.push({
        ...step,
        survey: step.unchanged ? undefined : surveys.get(key),
        indexed: [],
        searched: [],
      });
    }
    return outcomes;
  }

  async function load(store: Store, step: Step, survey: Survey): Promise<void> {
    const { file, table, old, options } = step;
    if (old) await store.forget(old.table);
    await store.createTable(table, survey.columns, (add) =>
      withFileName(step.file, readValues(survey, reporting(step, SURVEYING, 1, "writing"), add)),
    );
    await store.record({
      table,
      path: file.path,
      stamp: file.stamp,
      entry: file.entry,
      sha256:
        file.entry !== null || survey.format === "Parquet" ? await file.digest() : survey.sha256,
      report: JSON.stringify(reportOf(file, survey)),
      options: JSON.stringify(options),
      rows: BigInt(survey.rows),
      importedAt: new Date(),
    });
  }

  const planned = await prepare(await planImports(request, files, await Store.imports(storeFile)));
  const isCurrent = ({ unchanged, old, file }: Step): boolean =>
    unchanged && old!.stamp === file.stamp;
  if (planned.every(isCurrent) && request.index.length + request.search.length === 0)
    return planned;
  if (planned.every(({ survey }) => survey))
    checkIndexed(
      request,
      planned.flatMap(({ survey }) => survey!.columns.map(({ name }) => name)),
    );

  return Store.open(storeFile, (store) =>
    store.write(
      async () => {
        // Another import may have finished while this one waited for the lock, so the plan is made again.
        const outcomes = await prepare(
          await planImports(request, files, await store.imports()),
          store,
        );
        for (const outcome of outcomes) {
          const { survey, table, file } = outcome;
          // A file that has changed keeps its full-text index, until --replace starts afresh.
          const kept = survey && request.replace !== "named" ? store.searchedColumns(table) : [];
          if (survey) await load(store, outcome, survey);
          else await store.restamp(table, file.stamp);
          const has = (name: string): boolean => store.columnsOf(table).includes(name);
          outcome.searched = (request.search.length > 0 ? request.search : kept).filter(has);
          if (outcome.searched.length > 0)
            store.indexText(table, outcome.searched, (done) =>
              progress("Indexing words", done, "reading"),
            );
          outcome.indexed = request.index.filter(has);
          for (const name of outcome.indexed) {
            const items = [{ name, descending: false, nullsFirst: true }];
            // The statement blocks this process, so the bar cannot move. It says how long the wait may be.
            store.index({ table, items }, (expectedMs) =>
              progress(`Indexing ${quoted(name)}`, 0, `about ${Math.ceil(expectedMs / 1000)} s`),
            );
          }
        }
        checkIndexed(
          request,
          outcomes.flatMap(({ table }) => store.columnsOf(table)),
        );
        return outcomes;
      },
      () => progress("Waiting", 0, "another import or index is being written"),
    ),
  );
}

function checkIndexed(request: ImportRequest, columns: string[]): void {
  for (const flag of ["index", "search"] as const) {
    const unknown = request[flag].find((name) => !columns.includes(name));
    if (unknown !== undefined)
      throw new Failure("invalid", `--${flag} names ${quoted(unknown)}, which is not a column.`);
  }
  const reserved = request.search.find((name) => /^(rank|rowid)$/i.test(name));
  if (reserved)
    throw new Failure(
      "invalid",
      `--search cannot take ${quoted(reserved)}: SQLite keeps that name for itself.`,
    );
}
