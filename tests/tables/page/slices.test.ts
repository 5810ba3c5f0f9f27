import { beforeEach, describe, expect, test } from "vitest";
import { cursorOf, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { workFor } from "../../support/work";

const ROWS = 20_000;
const SLICE = 1000;

describe.each(databases)("slices on $name", (database) => {
  // There are matches on both sides of a slice's edge, at both ends of the table, and none for many slices between.
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, third integer, owner integer NOT NULL, note text NOT NULL) ${database.bigTableOptions()};
    INSERT INTO t SELECT n, nullif(n % 3, 0), n / 4,
      CASE WHEN n IN (1, 70, 1000, 1001, 1002, 15000, 19000, 19001, ${ROWS}) THEN 'zebra' ELSE 'horse' END FROM ${database.series(ROWS)};
    CREATE INDEX t_third ON t (third, id);
    CREATE INDEX t_owner ON t (owner);
    CREATE TABLE keyless AS SELECT * FROM t ORDER BY id;
    ANALYZE`,
  );
  beforeEach(() => void (db.served.settings.sliceRows = SLICE));
  const zebras = (order, where = "1 = 1") =>
    db.oracle(`SELECT id FROM t WHERE note = 'zebra' AND ${where} ORDER BY ${order}`);

  test("a page answers with what it has found, and its link resumes where it stopped", async () => {
    const first = await db.page("t/rows?q=zebra&budget_ms=0");
    expect(first).toMatchObject({
      data: [{ id: 1 }, { id: 70 }, { id: 1000 }],
      links: { prev: null },
      meta: { partial: true, scanned: SLICE },
    });
    const second = await db.page(first.links.next);
    expect(second.data.map(({ id }) => id)).toEqual([1001, 1002]);
    const empty = await db.page(second.links.next);
    expect(empty).toMatchObject({ data: [], meta: { partial: true, scanned: SLICE } });
    expect(await db.ids(empty.links.prev)).toEqual([1001, 1002]);
    // The cursor is an ordinary one.
    expect(await db.ids(`t/rows?q=zebra&cursor=${cursorOf(empty.links.next)}`)).toEqual(
      await zebras("id", "id > 3000"),
    );
  });

  test.each([
    "q=zebra&budget_ms=60000",
    "q=horse&budget_ms=0",
    "q=zebra",
    "q=zebra&budget_ms=0&page=1",
    "filter[owner]=4750&budget_ms=0",
    "filter[owner][gte]=4990&q=zebra&budget_ms=0",
  ])("%s gives a whole page", async (query) => {
    const { data, meta } = await db.page(`t/rows?${query}`);
    expect([meta.partial, meta.scanned]).toEqual([undefined, undefined]);
    expect(data).toEqual((await db.page(`t/rows?${query.replace(/budget_ms=\d+/, "")}`)).data);
  });

  test.each([
    ["t/rows?q=zebra", "id"],
    ["t/rows?filter[note]=zebra&sort=third&nulls=first&limit=2", "third NULLS FIRST, id"],
    ["t/rows?filter[note][contains]=zeb&sort=third&nulls=last", "third NULLS LAST, id"],
    [
      "t/rows?q=zebra&filter[third][in]=1&filter[third][in]=2&sort=-third",
      "third DESC, id DESC",
      "third > 0",
    ],
    ["t/rows?q=zebra&filter[id][gt]=70&filter[id][lt]=19999", "id", "id > 70 AND id < 19999"],
    ["t/rows?q=zebra&sort=-owner", "owner DESC, id DESC"],
    ...(database.rowAddress ? [["keyless/rows?q=zebra", "id"]] : []),
  ])(
    "%s gives each match once, and no page reads more than its slice",
    async (list, order, where) => {
      const path = `${list}&budget_ms=0`;
      expect(await db.walkIds(path)).toEqual(await zebras(order, where));
      const { links } = await db.page(path);
      for (const link of [path, links.next, links.last, (await db.page(links.last)).links.prev])
        expect((await workFor(database, db, link)).work, link).toBeLessThan(8 * SLICE);
    },
  );

  test("a scan ends at `until`", async () => {
    const until = cursorOf((await db.page("t/rows?start=2500&limit=1")).links.next);
    const path = `t/rows?q=zebra&budget_ms=0&until=${until}`;
    expect(await db.walkIds(path)).toEqual(await zebras("id", "id <= 2500"));
    const last = await workFor(
      database,
      db,
      (await db.page((await db.page(path)).links.next)).links.next,
    );
    expect(last.page.links.next).toBeNull();
    expect(last.work).toBeLessThan(5 * SLICE);
  });

  test("JSON:API's links carry a scan on", async () => {
    const ids = [];
    for (let link = "t/rows?q=zebra&budget_ms=0"; link;) {
      const { body } = await db.get(link, { headers: { accept: "application/vnd.api+json" } });
      ids.push(...body.data.map(({ id }) => Number(id)));
      link = body.links.next;
      expect(body.meta.partial).toBe(link ? true : undefined);
    }
    expect(ids).toEqual(await zebras("id"));
  });
});
