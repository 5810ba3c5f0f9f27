import { Store } from "../db/store/store";
import { Failure, isFailure } from "../failure";
import { readValues, surveyFile, type Survey } from "../files/survey";
import { quoted } from "../files/words";
import { findFiles, planImports, type ImportRequest, type Step } from "./plan";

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
  const files = findFiles(request.files);
  const surveys = new Map<string, Survey>();
  const reporting =
    ({ file }: Step, from: number, to: number, step: string) =>
    (bytes: number) =>
      progress(`Importing ${file.name}`, from + (to - from) * Math.min(bytes / file.size, 1), step);

  async function prepare(steps: Step[]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const step of steps) {
      const key = JSON.stringify([step.file.path, step.options]);
      if (!step.unchanged && !surveys.has(key)) {
        const onProgress = reporting(step, 0, SURVEYING, "reading");
        surveys.set(key, await naming(step, surveyFile(step.file.path, step.options, onProgress)));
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
      naming(step, readValues(survey, reporting(step, SURVEYING, 1, "writing"), add)),
    );
    await store.record({
      table,
      path: file.path,
      stamp: file.stamp,
      sha256: survey.sha256,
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
        // Another import may have gone first.
        const outcomes = await prepare(await planImports(request, files, await store.imports()));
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
            store.index({ table, items }, (done) =>
              progress(`Indexing ${quoted(name)}`, done, "sorting"),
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

/** Puts the file's name before what is wrong with it. */
async function naming<T>({ file }: Step, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!isFailure(error) && !(error as NodeJS.ErrnoException).syscall) throw error;
    throw new Failure("invalid", `Cannot import ${file.name}: ${(error as Error).message}`);
  }
}
