import BetterSqlite from "better-sqlite3";
import { existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { driverError } from "@/lib/db/sqlite/connection/errors";
import { OwnConnectionAdapter } from "@/lib/db/sqlite/connection/prisma";
import { quoteName } from "@/lib/schema/names";
import { Failure } from "@/lib/shared/failure";
import { PrismaClient, type Import } from "@/prisma/generated/store/client";
import { buildIndex, columnsOf, type IndexJob } from "./build-index";
import { migrate } from "./format";
import { buildFullText, dropFullText, searchedColumns } from "./full-text";
import type { Stored, StoredColumn } from "./rules";

export type { Import };

/** Binding many rows to one statement saves most of the cost of calling it. */
const VALUES_PER_STATEMENT = 600;
const CHARACTERS_HELD = 1_000_000;
const LOCK_WAIT_MS = 1000;

export function storeFile(dataDir: string): string {
  return path.resolve(dataDir, "imports.sqlite");
}

/** The one database that Rowseek writes to. Prisma and the bulk statements share a connection, and so a transaction. */
export class Store {
  private constructor(
    private readonly prisma: PrismaClient,
    private readonly connection: BetterSqlite.Database,
  ) {}

  /** Opens the store for some work, making it or migrating it first if need be. */
  static async open<T>(file: string, work: (store: Store) => Promise<T>): Promise<T> {
    let connection: BetterSqlite.Database | undefined;
    const prisma = new PrismaClient({ adapter: new OwnConnectionAdapter(() => connection!) });
    try {
      mkdirSync(path.dirname(file), { recursive: true });
      connection = new BetterSqlite(file, { timeout: 10 * LOCK_WAIT_MS }).defaultSafeIntegers();
      migrate(connection);
      connection.exec(
        "PRAGMA synchronous = NORMAL; PRAGMA cache_size = -32000; PRAGMA threads = 1",
      );
      return await work(new Store(prisma, connection));
    } catch (error) {
      const { code = (error as NodeJS.ErrnoException).code, message } = driverError(error);
      if (!/^(SQLITE_|E[A-Z]+$)/.test(code ?? "")) throw error;
      throw new Failure("unavailable", `Cannot write ${file}: ${message}.`);
    } finally {
      await prisma.$disconnect();
      connection?.close();
    }
  }

  /** What has been imported. It makes no store where there is none. */
  static async imports(file: string): Promise<Import[]> {
    return existsSync(file) ? Store.open(file, (store) => store.imports()) : [];
  }

  imports(): Promise<Import[]> {
    return this.prisma.import.findMany({ orderBy: { table: "asc" } });
  }

  /** Returns the names and types that a table has now. */
  shapeOf(table: string): StoredColumn[] {
    return this.connection
      .prepare(
        "SELECT name, coalesce(nullif(lower(type), ''), 'mixed') AS type FROM pragma_table_info(?)",
      )
      .all(table) as StoredColumn[];
  }

  /** All of the work is kept or none of it, even if the process is killed. It waits for any other writer. */
  async write<T>(work: () => Promise<T>, onWait: () => void = () => {}): Promise<T> {
    const { connection } = this;
    connection.pragma(`busy_timeout = ${LOCK_WAIT_MS}`);
    while (!connection.inTransaction) {
      try {
        connection.exec("BEGIN IMMEDIATE");
      } catch (error) {
        if (!driverError(error).code?.startsWith("SQLITE_BUSY")) throw error;
        onWait();
        await setImmediate();
      }
    }
    try {
      const result = await work();
      connection.exec("COMMIT");
      return result;
    } finally {
      if (connection.inTransaction) connection.exec("ROLLBACK");
      // The log is as large as what was written. If a reader still needs it, a later write shrinks it.
      connection.pragma("wal_checkpoint(TRUNCATE)");
    }
  }

  async forget(table: string): Promise<void> {
    dropFullText(this.connection, table);
    this.connection.exec(`DROP TABLE IF EXISTS ${quoteName(table)}`);
    await this.prisma.import.delete({ where: { table } });
  }

  async record(data: Import): Promise<void> {
    await this.prisma.import.create({ data });
  }

  async restamp(table: string, stamp: string): Promise<void> {
    await this.prisma.import.update({ where: { table }, data: { stamp } });
  }

  /** Makes a table of the rows that `fill` adds. Their row ids keep their order. */
  async createTable(
    table: string,
    columns: StoredColumn[],
    fill: (add: (values: Stored[]) => void) => Promise<void>,
  ): Promise<void> {
    const { connection } = this;
    const width = columns.length;
    const definitions = columns.map(
      ({ name, type }) => `${quoteName(name)} ${type === "mixed" ? "" : type.toUpperCase()}`,
    );
    connection.exec(`CREATE TABLE ${quoteName(table)} (${definitions.join(", ")})`);
    const inserting = (rows: number): BetterSqlite.Statement =>
      connection.prepare(
        `INSERT INTO ${quoteName(table)} VALUES ${Array(rows).fill(`(${Array(width).fill("?")})`)}`,
      );
    const batch = Math.ceil(VALUES_PER_STATEMENT / width);
    const [one, many] = [inserting(1), inserting(batch)];

    const held = Array<Stored>(batch * width).fill(null);
    let [count, characters] = [0, 0];
    const flush = (): void => {
      if (count === held.length) many.run(...held);
      else for (let i = 0; i < count; i += width) one.run(held.slice(i, i + width));
      // Large values are let go of at once.
      if (count < held.length) held.fill(null);
      count = characters = 0;
    };
    await fill((values) => {
      for (let i = 0; i < width; i++) {
        const value = (held[count++] = values[i] as Stored);
        if (typeof value === "string" || (typeof value === "object" && value))
          characters += value.length;
      }
      if (count === held.length || characters > CHARACTERS_HELD) flush();
    });
    flush();
  }

  columnsOf(table: string): string[] {
    return columnsOf(this.connection, table);
  }

  searchedColumns(table: string): string[] {
    return searchedColumns(this.connection, table);
  }

  indexText(table: string, columns: string[], onProgress: (done: number) => void): void {
    buildFullText(this.connection, table, columns, onProgress);
  }

  index(job: IndexJob, onStart: (expectedMs: number) => void): void {
    buildIndex(this.connection, job, onStart);
  }
}
