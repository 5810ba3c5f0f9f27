import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import type BetterSqlite from "better-sqlite3";
import { LRUCache } from "lru-cache";
import { replaceAdapterConnection } from "@/lib/db/prisma/internals";

/** Prisma's adapter, on connections that Rowseek opens and closes itself. */
export class OwnConnectionAdapter extends PrismaBetterSqlite3 {
  /** `current` gives the connection for the next statement. */
  constructor(private readonly current: () => BetterSqlite.Database) {
    super({ url: ":memory:" });
  }

  override async connect(): ReturnType<PrismaBetterSqlite3["connect"]> {
    const adapter = await super.connect();
    const { current } = this;
    replaceAdapterConnection(adapter, cachedPrepare(current), (script) => current().exec(script));
    return adapter;
  }
}

const STATEMENTS_KEPT = 30;

/** The adapter would prepare each statement anew, which takes as long as reading a page and leaves much garbage. */
function cachedPrepare(
  current: () => BetterSqlite.Database,
): (text: string) => BetterSqlite.Statement {
  const kept = new LRUCache<string, BetterSqlite.Statement>({ max: STATEMENTS_KEPT });
  return (text) => {
    const found = kept.get(text);
    const statement = found?.database === current() ? found : current().prepare(text);
    kept.set(text, statement);
    return statement;
  };
}
