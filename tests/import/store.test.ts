import BetterSqlite from "better-sqlite3";
import { createHash } from "node:crypto";
import { readFileSync, realpathSync } from "node:fs";
import { expect, test } from "vitest";
import { runImport } from "@/lib/cli/import";
import { readMigrations } from "@/lib/db/prisma/migrations";
import { migrate } from "@/lib/import/store/format";
import { Store } from "@/lib/import/store/store";
import { openApi } from "../support/api";
import { withFolder } from "../support/files";

const folder = withFolder();

/** A store as format 1 wrote it. Users have these, so the fixture never changes. */
function releasedStore() {
  const connection = new BetterSqlite(folder.store);
  connection.exec(readFileSync(new URL("store-format-1.sql", import.meta.url), "utf8"));
  return connection;
}

test("a store of format 1 opens whole, and takes another import", async () => {
  releasedStore().close();
  expect(await Store.imports(folder.store)).toMatchObject([
    { table: "orders", rows: 2n, options: '{"dates":"dmy"}', importedAt: expect.any(Date) },
  ]);
  await folder.read("v\n1\n");
  const api = await openApi(folder.store);
  expect(await api.page("orders/rows?sort=-day")).toMatchObject({
    data: [
      { zip: "10115", day: "2029-06-05", price: null },
      { zip: "01067", day: "2029-04-03", price: 1.5 },
    ],
    meta: { indexed: true },
  });
  await api.close();
});

test("a file of format 1 is not read again, and keeps its columns and types when it changes", async () => {
  const content = "zip,day,price\n01067,03/04/2029,1.5\n10115,05/06/2029,\n";
  const file = folder.write("orders.csv", content);
  const sha256 = createHash("sha256").update(content).digest("hex");
  const connection = releasedStore();
  connection
    .prepare("UPDATE _rowseek_imports SET path = ?, sha256 = ?")
    .run(realpathSync(file), sha256);
  connection.close();
  let said = "";
  const serve = () => runImport([file], { dataDir: folder.path }, "own", (text) => (said = text));
  await serve();
  expect(said).toContain("unchanged");
  folder.write("orders.csv", "zip,day,price\n10115,07/08/2029,2\n");
  await serve();
  expect(folder.query("SELECT zip, day, typeof(price) FROM orders")).toEqual([
    ["10115", "2029-08-07", "real"],
  ]);
});

test("migrations are applied in turn, and all or none", () => {
  const connection = releasedStore();
  const known = readMigrations("store");
  const added = [...known, "CREATE TABLE later (v)"];
  expect(() => migrate(connection, [...added, "nonsense"])).toThrow(/nonsense/);
  expect(folder.query("PRAGMA user_version")).toEqual([[1]]);
  migrate(connection, added);
  connection.close();
  expect(folder.query("PRAGMA user_version")).toEqual([[added.length]]);
  expect(folder.query("SELECT zip FROM orders LEFT JOIN later")).toHaveLength(2);
});

test.each([
  ["PRAGMA user_version = 99", /newer Rowseek/],
  ["PRAGMA application_id = 0", /not a Rowseek store/],
])("after %s the file is refused, and left as it is", async (change, message) => {
  releasedStore().exec(change).close();
  const before = readFileSync(folder.store);
  await expect(folder.read("v\n1\n")).rejects.toThrow(message);
  expect(readFileSync(folder.store).equals(before)).toBe(true);
});
