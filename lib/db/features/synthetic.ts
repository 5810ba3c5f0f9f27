/** The part of writing the synthetic sample that is the same for every database. */
import type { SampleRow, SampleTable } from "@/prisma/sample/rows";
import type { Progress } from "../dialect/driver";
import { readMigrations } from "../prisma/migrations";

/** How one database takes the sample's statements and rows. */
export interface SampleSink {
  execute(statement: string): Promise<unknown>;
  insert(table: string, rows: SampleRow[]): Promise<unknown>;
}

const BATCH_ROWS = 5000;
/** Roughly the part of the time that goes on rows; the rest goes on indexes. */
const LOADING = 0.6;

/** Applies the first migration, loads the rows, then applies the others, which build the indexes. */
export async function fillSample(
  dialect: string,
  sink: SampleSink,
  tables: SampleTable[],
  progress: Progress,
): Promise<void> {
  const [first = [], ...others] = readMigrations(dialect).map(statementsOf);
  for (const statement of first) await sink.execute(statement);

  const total = tables.reduce((sum, { size }) => sum + size, 0);
  let loaded = 0;
  // The next batch is invented while the database takes the last one.
  let inserting: Promise<unknown> | undefined;
  for (const table of tables) {
    for (const batch of batches(table.rows)) {
      await inserting;
      inserting = sink.insert(table.name, batch);
      loaded += batch.length;
      progress((LOADING * loaded) / total, "rows");
    }
  }
  await inserting;

  const statements = others.flat();
  for (const [i, statement] of statements.entries()) {
    progress(LOADING + ((1 - LOADING) * i) / statements.length, "indexes");
    await sink.execute(statement);
  }
}

/** In the sample's migrations, a statement ends with a semicolon at the end of a line. */
function statementsOf(migration: string): string[] {
  return migration.split(/;\r?\n/).filter((statement) => statement.trim() !== "");
}

function* batches(rows: Iterable<SampleRow>): Generator<SampleRow[]> {
  let batch: SampleRow[] = [];
  for (const row of rows) {
    if (batch.push(row) < BATCH_ROWS) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
