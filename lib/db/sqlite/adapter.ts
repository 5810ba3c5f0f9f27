import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import type BetterSqlite from "better-sqlite3";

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
    this.onConnect((adapter as unknown as { client: BetterSqlite.Database }).client);
    return adapter;
  }
}
