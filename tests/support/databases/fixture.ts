/**
 * Everything that the shared tests need to know about one database. They never ask which database
 * they are on, so a new one needs only a folder here that exports a `Fixture`, and a place in `index.ts`.
 */
export interface Fixture extends Values {
  /** The name of its driver in `lib/db/drivers.ts`. It appears in the tests' titles. */
  name: string;
  /** Starts a throwaway server, once a test has asked `serverUrlOf` for one. A database in a file has none. */
  startServer?(): Promise<{ url: string; stop(): Promise<void> }>;
  /** Makes a new, empty database. */
  create(): Promise<TestDatabase>;
  /** Opens one as `openDatabase` does, but with what earlier tests have started. Leave it out if opening is quick. */
  openShared?(url: string): Promise<unknown>;
  /** Returns the Prisma client that a host app would use for this URL. */
  prismaClient(url: string, options?: { readsModels?: boolean }): Promise<unknown>;
  /** Returns where `rowseek sample` can write, given an empty database. */
  sampleTarget(db: TestDatabase): string;

  // These members write SQL.

  /** The names of the column types that differ between databases. `bigKey` is a 64-bit primary key's, and `serial` one's that fills itself. */
  types: { bytes: string; json: string; instant: string; bigKey: string; serial: string };
  /** Returns a FROM item with the numbers from 1 to `count` in a column `n`. */
  series(count: number): string;
  /** Returns the same as `series`, with numbers on which arithmetic has 64 bits. */
  bigSeries(count: number): string;
  /** Returns a literal for the bytes with these hexadecimal digits. */
  bytes(hex: string): string;
  /** Returns an expression that repeats `text`. `times` is an expression too. */
  repeat(text: string, times: string): string;
  /**
   * Returns SQL for a member of a JSON column: its `value` as the database sorts it, and its `number` and `string`, each
   * NULL unless it is one. A step is a key, or a number for an array's index.
   */
  jsonMember(
    column: string,
    steps: (string | number)[],
  ): Record<"value" | "number" | "string", string>;
  /** Turns an expression for text into a value for a `timestamp` column. */
  timestamp(text: string): string;
  /** Turns an expression for Unix seconds into a value for a column of `calendar.type`. */
  fromUnixTime(seconds: string): string;
  /** Returns what follows CREATE TABLE's columns for a big table, which must not get statistics by itself. */
  bigTableOptions(table?: { textKey?: boolean; spreadOut?: boolean }): string;
  /** Returns the statements that make a table with a composite key, stored in this database's most unusual way. */
  compositeTable(table: CompositeTable): string;
  /** Returns the statement that comments on a table. Leave it out if the database has no comments. */
  commentOn?(table: string, comment: string): string;
  /** Returns the statements that give `table` a full-text index named `TABLE_fts`. */
  fullTextIndex(table: string, columns: string[]): string;
  /** Returns a query for the ids of the rows in which that index finds `word`, with the best match first. */
  rankedMatches(table: string, columns: string[], word: string): string;
  /** A query with a column `id` that never answers. It may read the table `quick`, which has one row. */
  endlessQuery: string;
  /** Returns the statements that keep every reader out of `table` until COMMIT. */
  lockTable(table: string): string;
  /** The statements that let the test write while Rowseek is reading. It is empty if that needs none. */
  allowWritesDuringReads: string;

  // These members watch the database, or disturb it.

  /** Whether the database is still at work on `endlessQuery`. */
  isBusy(db: TestDatabase): Promise<boolean>;
  /** Counts the runs of `endlessQuery` that are under way. Leave it out if the database cannot tell. */
  countBusy?(db: TestDatabase): Promise<number>;
  /** Whether an export is open and is waiting for its client. */
  isExportWaiting(db: TestDatabase): Promise<boolean>;
  /** Cuts every connection of the API that `withDatabase` opened in this process. */
  cutConnections(db: TestDatabase): Promise<void>;
  /** Cuts the connection on which the server with this process id is running an export. */
  cutExport(db: TestDatabase, serverPid: number): Promise<void>;
  /** Runs one of `db.statements` again, and returns how many rows or blocks it had to look at. */
  workOf(db: TestDatabase, ran: { statement: unknown; options: unknown }): Promise<number>;

  // These members say what to expect of it.

  /** Matches the statements that read only the catalog. */
  catalogStatement: RegExp;
  /** Where an ascending index puts NULLs. */
  nulls: "first" | "last";
  /** The most columns that a table can have, and the text type that costs most to read. */
  widestTable: { columns: number; type: string };
  /** The hidden columns that order a table with no key, and whether an index on other columns ends with them. Without any, such a table pages as a view does. */
  rowAddress: { columns: string[]; endsIndexes: boolean } | null;
  /** False if an index cannot keep NULLs at the other end. */
  indexesPlaceNulls?: false;
  /** Set if it cannot seek backwards along an index that has a DESC column. */
  scansBackwards?: true;
  /** The SQL that it does not take. VALUES is the standard `VALUES (1), (2)` as a query. */
  lacks?: ("VALUES" | "RETURNING" | "endless recursion")[];
  /** What a followed list says even in the order of a `serial` key. */
  followWarning?: RegExp;
  /** How many times a probe reads each row, if its subqueries are stored first. */
  probeCost?: number;
  /** Set if it keeps statistics without being asked to. */
  hasLiveStatistics?: true;
  /** Set if a query's own order costs a sort, and leaves out that of a view inside it. */
  dropsSubqueryOrder?: true;
  /** Bounds on the work of the two kinds of page that cost more than a plain seek, which costs under `seek`. */
  mostWork(table: { rows: number; analyzed: boolean; seek: number }): {
    /** A filter that keeps every row has an index, and so does the order. */
    wideFilter: number;
    /** The table has no key. */
    keyless: number;
  };
}

/** The lists of cases that the shared tests go through. Each database keeps them in its `values.ts`. */
export interface Values {
  /** For each column type of the property tests, a few values as SQL and as they are typed in a filter. */
  valuesByType: Record<string, [sql: string, typed?: string][]>;
  /** One more way to store the property tests' table `t`. Without `composite`, the table has no key. */
  unusualTable: { name: string; composite: boolean; options: string; then: string[] };
  /** Each case has a type, two keys of that type in order, and another spelling of the first key. */
  equalSpellings: [type: string, keys: unknown[], other: string][];
  calendar: {
    /** The usual type of a column of times. */
    type: string;
    /** Each way to store a time, as a column type and a function from ISO text to SQL. */
    spellings: [type: string, spell: (time: string, index: number) => unknown][];
    /** Literals that such a column can hold and that are no finite time. */
    nonTimes: string[];
  };
  /** Requests with cursors that a release has issued, and the ids that each gives. Add to them, and change none. */
  releasedCursors: [path: string, ids: number[]][];
}

/** An empty database, with a connection of the test's own for writing and for asking the right answer. */
export interface TestDatabase {
  /** What the `rowseek` command is given to serve it. */
  url: string;
  /** The driver's own connection, which only this database's fixture and tests may use. */
  connection: unknown;
  /** Runs any number of statements. */
  exec(sql: string): Promise<void>;
  /** Runs one query, and returns its rows as objects. */
  query(sql: string): Promise<Record<string, unknown>[]>;
  /** Runs one query, and returns its first column. For many rows it is much faster than `query`. */
  column(sql: string): Promise<unknown[]>;
  drop(): Promise<void>;
}

export interface CompositeTable {
  name: string;
  /** The definitions of its columns. */
  columns: string;
  key: string[];
  /** A database that has partitions makes two, by range or by list of the key's first column. */
  partitions: { splitAt: number } | { values: number[] };
  /** The column of another index, which has to order its ties by the key. */
  indexed?: string;
}
