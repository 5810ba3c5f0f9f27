import { describe, expect, test } from "vitest";
import { getLandmarks } from "@/lib/http/endpoints/landmarks";
import { respond } from "@/lib/http/handler";
import { cursorOf, expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

const ROWS = 60_000;

describe.each(databases)("landmarks on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, g integer, v integer);
     INSERT INTO t SELECT n, nullif(n % 3, 0), (n * 7919) % 1000 FROM ${database.series(ROWS)};
     CREATE INDEX t_g ON t (g, id); CREATE VIEW w AS SELECT * FROM t;
     CREATE TABLE empty (id integer PRIMARY KEY)`,
  );

  test.each([
    ["t", "", "id"],
    ["t", "sort=-g&nulls=last", "g DESC NULLS LAST, id DESC"],
    ["t", "sort=v", "v, id"],
    ["w", "sort=v", "v, id"],
  ])("open any row of %s?%s", async (table, query, order) => {
    const landmarks = await db.page(`${table}/landmarks?${query}`);
    expect(landmarks.pop()).toEqual({ count: ROWS, counted_at: expect.stringMatching(/Z$/) });
    expect(landmarks).toHaveLength(60);
    for (const row of [1, 1000, 20_001, 39_999, 40_800, ROWS]) {
      const nearest = landmarks.findLast((landmark) => landmark.row <= row);
      const { data, links } = await db.page(
        `${table}/rows?${query}&limit=3&cursor=${nearest.cursor}&skip=${row - nearest.row}`,
      );
      expect(data.map(({ id }) => id)).toEqual(
        await db.oracle(`SELECT id FROM t ORDER BY ${order} LIMIT 3 OFFSET ${row - 1}`),
      );
      expect([links.prev !== null, links.next !== null]).toEqual([row > 1, row < ROWS]);
      expect(Object.values(links).join()).not.toContain("skip");
    }
  });

  test("with no index, the rows are sorted once", async () => {
    await db.page("t/landmarks?sort=v&stride=100");
    expect(
      db.statements.filter(({ statement }) => /ORDER BY t\."v"/.test(statement.sql)),
    ).toHaveLength(1);
  });

  /** Starts a pass, reads its first landmark, and holds it there until `release`. */
  async function heldPass(table) {
    const { runner } = db.served.database;
    const { snapshot } = runner;
    const pass = { reads: 0 };
    const held = new Promise((resolve) => (pass.release = resolve));
    runner.snapshot = (options, work) =>
      snapshot(options, (run) => {
        pass.work = work(async (statement) => {
          if (/^FETCH|AS packed/.test(statement.sql) && ++pass.reads === 2) await held;
          return run(statement);
        });
        return pass.work;
      });
    const response = await respond(
      getLandmarks,
      db.served,
      new Request(`http://rowseek.test/api/tables/${table}/landmarks?stride=10000`),
    );
    runner.snapshot = snapshot;
    pass.reader = response.body.getReader();
    expect(JSON.parse(Buffer.from((await pass.reader.read()).value).toString()).row).toBe(1);
    await expect.poll(() => pass.reads).toBe(2);
    pass.rest = async () => {
      let text = "";
      for (let chunk; !(chunk = await pass.reader.read()).done;) text += Buffer.from(chunk.value);
      return text
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    };
    return pass;
  }

  test("are of one snapshot, and arrive before the pass is over", async () => {
    await db.exec(
      `CREATE TABLE moving (id integer PRIMARY KEY); INSERT INTO moving SELECT id FROM t`,
    );
    await db.exec(database.allowWritesDuringReads);
    const pass = await heldPass("moving");
    await db.exec("DELETE FROM moving WHERE id > 5");
    pass.release();
    expect(await pass.rest()).toMatchObject([
      ...[2, 3, 4, 5, 6].map((n) => ({ row: n * 10_000 - 9999 })),
      { count: ROWS },
    ]);
  });

  test("stop when the client leaves in mid-stream", async () => {
    const pass = await heldPass("t");
    await pass.reader.cancel();
    pass.release();
    await expect(pass.work).rejects.toMatchObject({ kind: "aborted" });
  });

  test("end with an error, and no count, when time runs out in mid-stream", async () => {
    // The first landmark has to arrive within this time, on a busy machine too.
    db.served.settings.countTimeoutMs = 4000;
    const pass = await heldPass("t");
    expect(await pass.rest()).toMatchObject([{ error: { status: 504 } }]);
    pass.release();
  });

  test("an empty list has only its count", async () => {
    for (const path of [
      "empty/landmarks",
      "t/landmarks?filter[id][lt]=0",
      "t/landmarks?filter[id][is_null]=true",
      "w/landmarks?filter[v]=-1",
    ]) {
      expect(await db.page(path)).toMatchObject([{ count: 0 }]);
    }
  });

  test("a stride is refused exactly when it would give over 20,000", async () => {
    for (const table of ["t", "w"])
      expectRefused(await db.get(`${table}/landmarks?stride=2`), "stride");
    expectRefused(await db.get("t/landmarks?stride=1&filter[id][lte]=20001"), "stride");
    expect(await db.page("w/landmarks?stride=3")).toHaveLength(20_001);
    expect(await db.page("t/landmarks?stride=1&sort=v&filter[id][lte]=20000")).toHaveLength(20_001);
  });

  test("skipping past the end is an empty page that leads back to the last", async () => {
    for (const table of ["t", "w"]) {
      const { data, links } = await db.page(`${table}/rows?skip=70000&limit=2`);
      expect([data, links.next, await db.ids(links.prev)]).toEqual([[], null, [ROWS - 1, ROWS]]);
    }
  });

  test("skip follows a backward cursor", async () => {
    const { last } = (await db.page("t/rows?limit=2")).links;
    expect([await db.ids(`${last}&skip=1`), await db.ids(`${last}&skip=1000`)]).toEqual([
      [ROWS - 2, ROWS - 1],
      [ROWS - 1001, ROWS - 1000],
    ]);
  });

  test("until holds whichever way its end is approached, and when its row is gone", async () => {
    await db.exec(
      "CREATE TABLE short (id integer PRIMARY KEY); INSERT INTO short SELECT id FROM t WHERE id < 10",
    );
    const [, fourth, seventh] = await db.page("short/landmarks?stride=3");
    const list = `short/rows?limit=2&until=${fourth.cursor}`;
    const realLast = cursorOf((await db.page("short/rows")).links.last);
    for (const change of ["", "DELETE FROM short WHERE id = 4"]) {
      await db.exec(change);
      expect(await db.walkIds(list)).toEqual([1, 2, 3]);
      expect(await db.page(`${list}&cursor=${realLast}`)).toMatchObject({
        data: [{ id: 2 }, { id: 3 }],
        links: { next: null },
      });
      const beyond = await db.page(`${list}&cursor=${seventh.cursor}`);
      expect([beyond.data, beyond.links.next, await db.ids(beyond.links.prev)]).toEqual([
        [],
        null,
        [2, 3],
      ]);
    }
  });

  test("in a view, until is refused on a walk that did not start at the first row", async () => {
    const until = cursorOf((await db.page("w/rows?limit=5")).links.next);
    expect(await db.ids(`w/rows?until=${until}`)).toEqual([1, 2, 3, 4, 5]);
    expectRefused(await db.get(`w/rows?last_id=3&until=${until}`), "until");
  });

  test("bad input is refused by name", async () => {
    const { next, last } = (await db.page("t/rows")).links;
    const cases = {
      "landmarks?stride=0": "stride",
      "landmarks?stride=x": "stride",
      "landmarks?stride=99999999999": "stride",
      "landmarks?cursor=x": "cursor",
      "landmarks?sort=nope": "sort",
      "landmarks?filter[g]=x": "filter[g]",
      "landmarks?filter[g]=x&stride=100": "filter[g]",
      "rows?skip=-1": "skip",
      "rows?skip=100001": "skip",
      "rows?skip=1&page=2": "skip",
      "rows?until=x": "until",
      [`rows?until=${cursorOf(last)}`]: "until",
      [`rows?until=${cursorOf(next)}&sort=v`]: "until",
    };
    for (const [path, parameter] of Object.entries(cases))
      expectRefused(await db.get(`t/${path}`), parameter);
  });
});
