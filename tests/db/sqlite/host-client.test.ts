import BetterSqlite from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { OwnConnectionAdapter } from "@/lib/db/sqlite/connection/prisma";
import { getPage } from "@/lib/library/server";
import { PrismaClient } from "@/prisma/generated/sqlite/client";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";

describe("a host app's older SQLite", () => {
  const db = withDatabase(sqlite, "CREATE TABLE t (id integer PRIMARY KEY, v REAL)");

  /** A client whose SQLite has this version, and the 15-digit `json_quote` of those before 3.53. */
  function clientOf(version) {
    const connection = new BetterSqlite(db.url).defaultSafeIntegers();
    connection.function("sqlite_version", () => version);
    connection.function("json_quote", (value) =>
      JSON.stringify(typeof value === "number" ? Number(value.toPrecision(15)) : value),
    );
    onTestFinished(() => connection.close());
    return new PrismaClient({ adapter: new OwnConnectionAdapter(() => connection) });
  }

  test("walks doubles that differ in the 17th digit", async () => {
    const doubles = [1e-200, 0.3, 1e200].flatMap((value) =>
      [0, 1, 2].map((i) => value * (1 + i * Number.EPSILON)),
    );
    for (const value of doubles) db.connection.prepare("INSERT INTO t (v) VALUES (?)").run(value);
    const prisma = clientOf("3.45.1");
    const seen = [];
    for (let params = "sort=v&limit=1"; params && seen.length < 20;) {
      const { data, links } = await getPage(prisma, "t", params);
      seen.push(...data.map(({ v }) => v));
      params = links.next;
    }
    expect(seen).toEqual(doubles);
  });

  test("is refused by the version that is needed, if it is too old", async () => {
    await expect(getPage(clientOf("3.9.2"), "t")).rejects.toThrow(
      /needs SQLite 3\.44 .* has 3\.9\.2/,
    );
  });
});
