import pg from "pg";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { raw, sql } from "@/lib/db/sql/fragments";
import { withDatabase } from "../../support/api";
import { databases, postgres, sqlite } from "../../support/databases";
import { readWithHeadStart } from "../../support/head-start";
import { slowSchema } from "../../support/slow";

const servers = databases.filter((database) => database !== sqlite);

describe.each(servers)("a session that is opened early on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE items (id integer PRIMARY KEY, kind integer, loose integer);
     CREATE INDEX items_kind ON items (kind, id);
     INSERT INTO items SELECT n, nullif(n % 3, 0), n FROM ${database.series(30)};
     CREATE TABLE keyless AS SELECT id FROM items;
     ${slowSchema(database)}`,
  );
  const runner = () => db.served.database.runner;

  function spyOn(object, method) {
    const spy = vi.spyOn(object, method);
    onTestFinished(() => spy.mockRestore());
    return spy.mock.calls;
  }

  test.each([
    ["items/rows?limit=5", true],
    ["items/rows?limit=5&sort=-kind&nulls=last", true],
    ["items/rows?limit=5&filter[kind]=1", true],
    ["items/rows?limit=5&filter[loose][gt]=3", false],
    ["items/rows?limit=5&sort=loose", false],
    ["keyless/rows?limit=5", !!database.rowAddress],
  ])("is never wasted on %s", async (path, isSeek) => {
    const { links } = await db.page(path);
    const [opened, early] = [spyOn(runner().supervisor, "run"), spyOn(runner(), "expect")];
    db.statements.length = 0;
    for (const link of [path, links.next, links.last]) await db.page(link);
    expect([opened.length, early.length]).toEqual([db.statements.length, isSeek ? 3 : 0]);
  });

  const sessionsFor = (link) => readWithHeadStart(db, link, runner().supervisor, "run");

  test("opens before the request is parsed, once a walk is under way", async () => {
    await db.page("items/rows");
    const first = await sessionsFor("items/rows?limit=3&sort=-id");
    const second = await sessionsFor(first.next);
    expect(second).toMatchObject({ ids: [27, 26, 25], beforeHandler: 0, wasted: 0 });
    const third = await sessionsFor(second.next);
    expect(third).toMatchObject({ ids: [24, 23, 22], beforeHandler: 1, wasted: 0 });
  });

  test("opens as early when the last guess at the statement was wrong", async () => {
    await db.page("items/rows");
    await sessionsFor("items/rows");
    db.served.settings.limit = 2;
    expect(await sessionsFor("items/rows")).toMatchObject({ beforeHandler: 1, wasted: 1 });
    expect(await sessionsFor("items/rows")).toMatchObject({ beforeHandler: 1, wasted: 0 });
  });

  test("is guessed wrongly only once, when a walk's index goes", async () => {
    await db.exec(`CREATE TABLE passing (id integer PRIMARY KEY, kind integer NOT NULL);
      CREATE INDEX passing_kind ON passing (kind, id); INSERT INTO passing SELECT id, 0 - id FROM items`);
    await db.page("passing/rows");
    const { next } = await sessionsFor((await sessionsFor("passing/rows?limit=3&sort=kind")).next);
    await db.exec(`DROP TABLE passing; CREATE TABLE passing (id integer PRIMARY KEY, kind integer NOT NULL);
      INSERT INTO passing SELECT id, 0 - id FROM items`);
    db.restart();
    const third = await sessionsFor(next);
    expect(third).toMatchObject({ ids: [24, 23, 22], beforeHandler: 1, wasted: 1 });
    const fourth = await sessionsFor(third.next);
    expect(fourth).toMatchObject({ ids: [21, 20, 19], beforeHandler: 0, wasted: 0 });
    await expect.poll(() => runner().supervisor.running.size, { timeout: 10_000 }).toBe(0);
  });

  test("is given up when the page is refused", async () => {
    await db.page("items/rows");
    const early = spyOn(runner(), "expect");
    expect((await db.get("items/rows?skip=99999999")).status).toBe(400);
    expect(early).not.toEqual([]);
    await expect.poll(() => runner().supervisor.running.size, { timeout: 10_000 }).toBe(0);
  });

  test("is not used for a statement with other limits", async () => {
    const { signal } = new AbortController();
    await runner().expect({ timeoutMs: 600_000, signal });
    await expect(
      db.run(sql`SELECT * FROM endless`, { timeoutMs: 200, signal }),
    ).rejects.toMatchObject({ kind: "timeout" });
  }, 30_000);

  test("serves one statement, of its own request", async () => {
    const [own, other] = [1, 2].map(() => ({
      timeoutMs: 15_000,
      signal: new AbortController().signal,
    }));
    await runner().expect(own);
    const answers = [other, own, own].map((options, n) =>
      db.run(sql`SELECT ${raw(`'${n}'`)} AS n`, options),
    );
    expect(await Promise.all(answers)).toEqual([[{ n: "0" }], [{ n: "1" }], [{ n: "2" }]]);
  });

  test.runIf(database === postgres)("ends only after its page has been answered", async () => {
    await db.page("items/rows");
    await expect.poll(() => runner().supervisor.running.size).toBe(0);
    const sent = spyOn(pg.Client.prototype, "query");
    const rollbacks = () => sent.filter(([text]) => text === "ROLLBACK");
    expect((await db.ask("items/rows")).status).toBe(200);
    expect(rollbacks()).toHaveLength(0);
    await expect.poll(rollbacks).toHaveLength(1);
  });

  test("notices that the table has changed", async () => {
    await db.page("items/rows");
    await db.exec("ALTER TABLE items ADD COLUMN added integer");
    expect((await db.page("items/rows")).data[0]).toHaveProperty("added", null);
  });
});
