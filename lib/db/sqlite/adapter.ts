import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import type BetterSqlite from "better-sqlite3";
import { LRUCache } from "lru-cache";

/** Prisma's adapter, which also hands over the connection beneath it before Prisma uses it. */
export class SharingAdapter extends PrismaBetterSqlite3 {
  constructor(
    config: ConstructorParameters<typeof PrismaBetterSqlite3>[0],
    private readonly onConnect: (connection: BetterSqlite.Database) => void,
  ) {
    super(config);
  }

  override async connect(): ReturnType<PrismaBetterSqlite3["connect"]> {
    const adapter = await super.connect();
    const inside = adapter as unknown as { client: object };
    const connection = inside.client as BetterSqlite.Database;
    this.onConnect(connection);
    inside.client = reusingStatements(connection);
    return adapter;
  }
}

const STATEMENTS_KEPT = 30;

/**
 * What the adapter uses of a connection. It prepares each statement anew, which takes as long as reading a
 * page, and leaves memory that only a garbage collection frees.
 */
function reusingStatements(connection: BetterSqlite.Database): object {
  const kept = new LRUCache<string, BetterSqlite.Statement>({
    max: STATEMENTS_KEPT,
    memoMethod: (text) => connection.prepare(text),
  });
  const bound = (statement: BetterSqlite.Statement, values: unknown[]): object => ({
    reader: statement.reader,
    run: () => statement.run(values),
    columns: () => statement.columns(),
    raw: () => ({ all: () => statement.raw().all(values) }),
  });
  return {
    prepare: (text: string) => ({ bind: (values: unknown[]) => bound(kept.memo(text), values) }),
    exec: (text: string) => connection.exec(text),
    close: () => connection.close(),
  };
}
