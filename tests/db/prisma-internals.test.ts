import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { PrismaPg } from "@prisma/adapter-pg";
import { expect, test } from "vitest";
import {
  adapterCauseOf,
  adapterSchemaOf,
  replaceAdapterConnection,
  RoutedPool,
} from "@/lib/db/prisma/internals";
import { PrismaClient as PostgresClient } from "@/prisma/generated/postgres/client";
import { PrismaClient as SqliteClient } from "@/prisma/generated/sqlite/client";
import { watchLog } from "../support/api";

const CHANGED = /Prisma's internals are not as they are in Prisma 7/;

test("an adapter's schema is read in silence, and a client of another shape is warned about once", () => {
  const log = watchLog();
  // These clients never connect.
  const clientWith = (options) => new PostgresClient({ adapter: new PrismaPg({}, options) });
  const clients = [clientWith(), clientWith({ schema: "shop" })];
  expect([...clients, clients[1].$extends({})].map(adapterSchemaOf)).toEqual([
    null,
    "shop",
    "shop",
  ]);
  expect(log).toEqual([]);
  expect([{}, { _engineConfig: { adapter: {} } }].map(adapterSchemaOf)).toEqual([null, null]);
  expect(log).toEqual([expect.stringMatching(CHANGED)]);
});

test("the database's error is found inside Prisma's, and its absence is warned about", async () => {
  const log = watchLog();
  const prisma = new SqliteClient({ adapter: new PrismaBetterSqlite3({ url: ":memory:" }) });
  const error = await prisma.$queryRawUnsafe("SELECT nonsense").catch((thrown) => thrown);
  await prisma.$disconnect();
  expect([adapterCauseOf(error).originalCode, log]).toEqual(["SQLITE_ERROR", []]);
  expect(adapterCauseOf(Object.assign(error, { meta: {} }))).toBeUndefined();
  expect(log).toEqual([expect.stringMatching(CHANGED)]);
});

test("a statement reaches its own connection, or the change is named", async () => {
  const routed = new RoutedPool({});
  const connection = { query: async ({ values }) => values };
  const { pool } = routed;
  expect(await routed.on(connection, (ticket) => pool.query({ values: [1, ticket] }))).toEqual([1]);
  await expect(routed.on(connection, () => Promise.reject(new Error("own")))).rejects.toThrow(
    "own",
  );
  for (const send of [(ticket) => pool.query("SELECT 1", [ticket]), () => pool.connect()])
    await expect(routed.on(connection, send)).rejects.toThrow(CHANGED);
});

test("a SQLite adapter of another shape, or one that uses more of its connection, is refused", async () => {
  expect(() => replaceAdapterConnection({ db: {} })).toThrow(CHANGED);
  const adapter = await new PrismaBetterSqlite3({ url: ":memory:" }).connect();
  replaceAdapterConnection(adapter, () => ({ reader: true }));
  expect(adapter.client.prepare("SELECT 1").bind([]).reader).toBe(true);
  expect(() => adapter.client.prepare("SELECT 1").bind([]).iterate()).toThrow(/iterate.*internals/);
});
