import { describe, expect, onTestFinished, test } from "vitest";
import { sql } from "@/lib/db/sql/fragments";
import { walkStepOf } from "@/lib/http/request/addresses";
import { withDatabase } from "../../support/api";
import { databases, postgres, sqlite } from "../../support/databases";
import { readWithHeadStart } from "../../support/head-start";

const idsIn = (pages) => pages.flatMap(({ ids }) => ids);
const each = (pages, count) => pages.map((page) => page[count]);
const sum = (pages, count) => pages.reduce((total, page) => total + page[count], 0);

describe.each(databases)(
  "a seek that is started before its request is parsed, on $name",
  (database) => {
    const db = withDatabase(
      database,
      `CREATE TABLE items (id integer PRIMARY KEY, name varchar(20) NOT NULL, loose integer);
     CREATE INDEX items_name ON items (name, id);
     INSERT INTO items SELECT n, 'name ' || (n * 7 % 30), 0 - n FROM ${database.series(30)}`,
    );
    const read = (link) => readWithHeadStart(db, link);

    async function pagesFrom(link, direction = "next") {
      const pages = [];
      for (let at = link; at; at = pages.at(-1)[direction]) pages.push(await read(at));
      return pages;
    }

    test("serves every page after the first that has a cursor, in each direction", async () => {
      const ids = await db.oracle("SELECT id FROM items ORDER BY name, id");
      const forwards = await pagesFrom("items/rows?limit=6&sort=name");
      expect(idsIn(forwards)).toEqual(ids);
      const backwards = await pagesFrom(forwards[0].last, "prev");
      expect(idsIn(backwards.toReversed())).toEqual(ids);
      for (const pages of [forwards, backwards]) {
        expect(each(pages, "beforeHandler")).toEqual([0, 0, 1, 1, 1]);
        expect(sum(pages, "wasted")).toBe(0);
      }
    });

    test("changes no answer when the guess is wrong, and waits for a right one", async () => {
      // The second page's cursor holds a 3, as the filter does. So the third page's guess puts a 6 in both places.
      await db.exec(`CREATE TABLE kinds (id integer PRIMARY KEY, kind integer); CREATE INDEX kinds_kind ON kinds (kind, id);
      INSERT INTO kinds SELECT id, CASE WHEN id <= 15 THEN 3 ELSE 6 END FROM items`);
      const pages = await pagesFrom("kinds/rows?limit=3&filter[kind]=3");
      expect(idsIn(pages)).toEqual(
        await db.oracle("SELECT id FROM kinds WHERE kind = 3 ORDER BY id"),
      );
      expect(each(pages, "wasted")).toEqual([0, 0, 1, 0, 0]);
      expect(each(pages, "beforeHandler")).toEqual([0, 0, 1, 0, 1]);
    });

    test("sees each change to the table, and to which of its columns are shown", async () => {
      await db.exec(
        "CREATE TABLE growing (id integer PRIMARY KEY); INSERT INTO growing VALUES (1)",
      );
      await read("growing/rows");
      await db.exec("INSERT INTO growing VALUES (2)");
      expect(await read("growing/rows")).toMatchObject({
        ids: [1, 2],
        beforeHandler: 1,
        wasted: 0,
      });
      await db.exec("ALTER TABLE growing ADD COLUMN added integer DEFAULT 7");
      expect((await read("growing/rows")).data[0]).toEqual({ id: 1, added: 7 });
      for (let i = 0; i < 2; i++) await read("growing/rows");
      await db.configure({ tables: { growing: { hiddenColumns: ["added"] } } });
      const page = await read("growing/rows");
      expect([page.data[0], page.beforeHandler, page.wasted]).toEqual([{ id: 1 }, 1, 1]);
    });

    test("is not taken for another statement, or under another time limit", async () => {
      await read("items/rows");
      db.served.settings.limit = 2;
      expect(await read("items/rows")).toMatchObject({ ids: [1, 2], beforeHandler: 1, wasted: 1 });
      await read("items/rows");
      db.served.settings.queryTimeoutMs += 1;
      expect(await read("items/rows")).toMatchObject({ ids: [1, 2], beforeHandler: 1, wasted: 1 });
    });

    test.each(["sort=loose", "filter[loose][lt]=0", "follow=true"])(
      "is never started for %s",
      async (search) => {
        const pages = [await read(`items/rows?limit=3&${search}`)];
        while (pages.length < 4) pages.push(await read(pages.at(-1).next));
        expect(new Set(idsIn(pages)).size).toBe(12);
        expect(sum(pages, "beforeHandler")).toBe(0);
      },
    );

    test("is not made of a statement that runs before the page is planned, or with other options", async () => {
      const { executor } = db.served.database.backend;
      const step = { walk: "a walk", cursors: [] };
      const options = { timeoutMs: 15_000, signal: new AbortController().signal };
      await executor.expectAsBefore(step, options.signal);
      await executor.with(options)(sql`SELECT 1 AS one`);
      executor.expect(options);
      await executor.with({ ...options, timeoutMs: 16_000 })(sql`SELECT 1 AS one`);
      await executor.expectAsBefore(step, new AbortController().signal);
      expect(db.statements).toHaveLength(2);
    });

    test.each([
      [`"at":["${database === sqlite ? "i" : ""}9"]`, 1],
      ['"at":["inine"]', database === postgres ? 1 : 0],
      ['"at":[9]', 0],
      ['"at":7', 0],
      ['"at":[', 0],
    ])("leaves a cursor with %s to be refused", async (at, beforeHandler) => {
      const { next } = await read("items/rows?limit=4");
      await read(next);
      const cursor = Buffer.from(`{"v":1,"side":"after",${at}}`).toString("base64url");
      const page = await read(`items/rows?limit=4&cursor=${cursor}`);
      expect(page).toMatchObject({ status: 400, beforeHandler });
    });

    test("is sent before the request is planned, which does not wait for its rows", async () => {
      const { runner } = db.served.database;
      await read("items/rows?limit=7");
      const events = [];
      const { run } = runner;
      onTestFinished(() => void (runner.run = run));
      runner.run = (statement, options) => {
        const onSent = () => (events.push("sent"), options.onSent());
        return run(statement, { ...options, onSent }).finally(() => events.push("rows"));
      };
      await db.served.database.expectAsBefore(
        walkStepOf("/api/tables/items/rows?limit=7"),
        new AbortController().signal,
      );
      events.push("planning");
      await expect.poll(() => events).toEqual(["sent", "planning", "rows"]);
    });

    test("is guessed wrongly only once, when a walk's index goes", async () => {
      const table = `CREATE TABLE passing (id integer PRIMARY KEY, kind integer NOT NULL);
        INSERT INTO passing SELECT id, loose FROM items`;
      await db.exec(`${table}; CREATE INDEX passing_kind ON passing (kind, id)`);
      const { next } = await read((await read("passing/rows?limit=3&sort=kind")).next);
      await db.exec(`DROP TABLE passing; ${table}`);
      db.restart();
      const third = await read(next);
      expect(third).toMatchObject({ ids: [24, 23, 22], beforeHandler: 1, wasted: 1 });
      const fourth = await read(third.next);
      expect(fourth).toMatchObject({ ids: [21, 20, 19], beforeHandler: 0, wasted: 0 });
      if (database !== sqlite)
        await expect.poll(() => db.served.database.runner.supervisor.running.size).toBe(0);
    });

    test("leaves a table that has gone to be reported", async () => {
      await db.exec("CREATE TABLE going (id integer PRIMARY KEY)");
      await read("going/rows");
      await db.exec("DROP TABLE going");
      expect(await read("going/rows")).toMatchObject({ status: 404, beforeHandler: 1 });
    });

    test.runIf(database === postgres)("is never started by a row's address", async () => {
      // After a jump back, the last page's run of blocks would reach across the whole table.
      await db.exec("CREATE TABLE heap AS SELECT id FROM items");
      const pages = await pagesFrom("heap/rows?limit=6");
      expect(idsIn(pages)).toEqual(await db.oracle("SELECT id FROM heap ORDER BY ctid"));
      expect(sum(pages, "beforeHandler")).toBe(0);
    });

    test("never compares text with a number, which no index would serve", async () => {
      await db.exec(`CREATE TABLE codes (code varchar(9) PRIMARY KEY);
        INSERT INTO codes VALUES ('1a'), ('2b'), ('377'), ('4d'), ('5e')`);
      const pages = await pagesFrom("codes/rows?limit=1");
      expect(pages.map(({ data }) => data[0].code)).toEqual(["1a", "2b", "377", "4d", "5e"]);
      expect(sum(pages, "beforeHandler")).toBeGreaterThan(1);
      const values = db.statements.flatMap(({ statement }) => statement.values);
      expect(values).not.toContain(377n);
    });

    describe.runIf(database === sqlite)("with SQLite's own values", () => {
      test.each([
        ["mixed", (guessed) => expect(guessed).toBeGreaterThan(15)],
        ["bytes", (guessed) => expect(guessed).toBe(0)],
      ])("walks a column of %s", async (column, check) => {
        await db.exec(`CREATE TABLE IF NOT EXISTS stored (id integer PRIMARY KEY, mixed, bytes blob NOT NULL);
        CREATE INDEX stored_${column} ON stored (${column});
        INSERT OR IGNORE INTO stored SELECT n,
          CASE n % 5 WHEN 0 THEN NULL WHEN 1 THEN n / 10 WHEN 2 THEN n / 4.0 WHEN 3 THEN 'text ' || n ELSE 9e999 END,
          CAST(n * 7 % 30 AS blob) FROM ${sqlite.series(30)}`);
        const pages = await pagesFrom(`stored/rows?limit=1&sort=${column}`);
        expect(idsIn(pages)).toEqual(
          await db.oracle(`SELECT id FROM stored ORDER BY ${column}, id`),
        );
        check(sum(pages, "beforeHandler") - sum(pages, "wasted"));
      });
    });
  },
);
