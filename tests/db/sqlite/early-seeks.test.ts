import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";
import { readWithHeadStart } from "../../support/head-start";

describe("a seek that is started before its request is parsed", () => {
  const db = withDatabase(
    sqlite,
    `CREATE TABLE items (id integer PRIMARY KEY, name text NOT NULL, mixed, bytes blob NOT NULL, loose integer);
     CREATE INDEX items_name ON items (name);
     CREATE INDEX items_mixed ON items (mixed);
     CREATE INDEX items_bytes ON items (bytes);
     INSERT INTO items SELECT n, 'name ' || (n * 7 % 30),
       CASE n % 5 WHEN 0 THEN NULL WHEN 1 THEN n / 10 WHEN 2 THEN n / 4.0 WHEN 3 THEN 'text ' || n ELSE 9e999 END,
       CAST(n * 7 % 30 AS blob), -n FROM ${sqlite.series(30)}`,
  );
  const read = (link) => readWithHeadStart(db, link, db.served.database.runner.seeks, "ask");

  async function pagesFrom(link, direction = "next") {
    const pages = [];
    for (let at = link; at; at = pages.at(-1)[direction]) pages.push(await read(at));
    return pages;
  }
  const idsIn = (pages) => pages.flatMap(({ ids }) => ids);
  const sum = (pages, count) => pages.reduce((total, page) => total + page[count], 0);

  test("serves every page after the first that has a cursor, in each direction", async () => {
    const ids = await db.oracle("SELECT id FROM items ORDER BY name, id");
    const forwards = await pagesFrom("items/rows?limit=6&sort=name");
    expect(idsIn(forwards)).toEqual(ids);
    const backwards = await pagesFrom(forwards[0].last, "prev");
    expect(idsIn(backwards.toReversed())).toEqual(ids);
    for (const pages of [forwards, backwards]) {
      expect(pages.map(({ beforeHandler }) => beforeHandler)).toEqual([0, 0, 1, 1, 1]);
      expect(sum(pages, "wasted")).toBe(0);
    }
  });

  test("follows values of every storage class", async () => {
    const pages = await pagesFrom("items/rows?limit=1&sort=mixed");
    expect(idsIn(pages)).toEqual(await db.oracle("SELECT id FROM items ORDER BY mixed, id"));
    expect(sum(pages, "beforeHandler") - sum(pages, "wasted")).toBeGreaterThan(15);
  });

  test("changes no answer when the guess is wrong", async () => {
    // The second page's cursor holds a 3, as the filter does. So the third page's guess puts a 6 in both places.
    await db.exec(`CREATE TABLE kinds (id integer PRIMARY KEY, kind integer); CREATE INDEX kinds_kind ON kinds (kind);
      INSERT INTO kinds SELECT id, iif(id <= 12, 3, 6) FROM items`);
    const pages = await pagesFrom("kinds/rows?limit=3&filter[kind]=3");
    expect(idsIn(pages)).toEqual(await db.oracle("SELECT id FROM kinds WHERE kind = 3"));
    expect(pages.map(({ wasted }) => wasted)).toEqual([0, 0, 1, 0]);
  });

  test("sees each change to the table, and to which of its columns are shown", async () => {
    await db.exec("CREATE TABLE growing (id integer PRIMARY KEY); INSERT INTO growing VALUES (1)");
    await read("growing/rows");
    await db.exec("INSERT INTO growing VALUES (2)");
    expect(await read("growing/rows")).toMatchObject({ ids: [1, 2], beforeHandler: 1, wasted: 0 });
    await db.exec("ALTER TABLE growing ADD COLUMN added DEFAULT 7");
    expect((await read("growing/rows")).data[0]).toEqual({ id: 1, added: 7 });
    await db.configure({ tables: { growing: { hiddenColumns: ["added"] } } });
    const page = await read("growing/rows");
    expect([page.data[0], page.beforeHandler, page.wasted]).toEqual([{ id: 1 }, 1, 1]);
  });

  test("is not taken for another statement, or under another time limit", async () => {
    await read("items/rows");
    db.served.settings.limit = 2;
    expect(await read("items/rows")).toMatchObject({ ids: [1, 2], beforeHandler: 1, wasted: 1 });
    db.served.settings.queryTimeoutMs += 1;
    expect(await read("items/rows")).toMatchObject({ ids: [1, 2], beforeHandler: 1, wasted: 1 });
  });

  test.each(["sort=loose", "filter[loose][lt]=0", "sort=bytes", "follow=true"])(
    "is never started for %s",
    async (search) => {
      const pages = [await read(`items/rows?limit=3&${search}`)];
      while (pages.length < 4) pages.push(await read(pages.at(-1).next));
      expect(new Set(idsIn(pages)).size).toBe(12);
      expect(sum(pages, "beforeHandler")).toBe(0);
    },
  );

  test.each([
    ['"at":["i9"]', 1],
    ['"at":["inine"]', 0],
    ['"at":[9]', 0],
    ['"at":7', 0],
    ['"at":[', 0],
  ])("leaves a cursor with %s to be refused", async (at, beforeHandler) => {
    await read((await read("items/rows?limit=4")).next);
    const cursor = Buffer.from(`{"v":1,"side":"after",${at}}`).toString("base64url");
    const page = await read(`items/rows?limit=4&cursor=${cursor}`);
    expect(page).toMatchObject({ status: 400, beforeHandler });
  });
});
