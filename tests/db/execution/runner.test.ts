import { describe, expect, test } from "vitest";
import { raw, sql } from "@/lib/db/sql/fragments";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { slowSchema } from "../../support/slow";

describe.each(databases)("running statements on $name", (database) => {
  const db = withDatabase(database, slowSchema(database));
  const busy = () => database.isBusy(db);

  test("nothing can write", async () => {
    for (const statement of [
      sql`INSERT INTO quick VALUES (2) ${raw(database.lacks?.includes("RETURNING") ? "" : "RETURNING id")}`,
      sql`CREATE TABLE scratch (a integer)`,
    ]) {
      await expect(db.run(statement, { timeoutMs: 15_000 })).rejects.toThrow(/read[- ]?only/i);
    }
    expect(await db.oracle("SELECT id FROM quick")).toEqual([1]);
  });

  test.each(["rows", "count"])(
    "%s out of time is a 504, and stops in the database",
    async (route) => {
      await db.page("endless");
      Object.assign(
        db.served.settings,
        route === "rows" ? { queryTimeoutMs: 1000 } : { countTimeoutMs: 1000 },
      );
      expect((await db.get(`endless/${route}`)).status).toBe(504);
      await expect.poll(busy).toBe(false);
    },
  );

  test("a sort that runs out of time comes with its advice", async () => {
    await db.exec(
      `CREATE TABLE heavy (id integer PRIMARY KEY, v integer); INSERT INTO heavy SELECT n, n FROM ${database.series(1_000_000)}`,
    );
    await db.page("heavy");
    db.served.settings.queryTimeoutMs = 20;
    await expect
      .poll(async () => (await db.get("heavy/rows?sort=-v")).body)
      .toMatchObject({
        status: 504,
        meta: { advice: expect.stringMatching(/^CREATE INDEX .*\(["`]v/) },
      });
  });

  test("slow statements hold up no other, and stop when their caller leaves", async () => {
    await db.page("endless");
    const leaving = new AbortController();
    let ended = 0;
    const slow = [1, 2, 3].map((n) =>
      db
        .get(`endless/count?filter[id][lt]=${n + 5}`, { signal: leaving.signal })
        .then(() => ended++),
    );
    await expect.poll(busy).toBe(true);
    for (let i = 0; i < 5; i++) expect(await db.ids("quick/rows")).toEqual([1]);
    expect(ended).toBe(0);
    leaving.abort();
    await Promise.all(slow);
    await expect.poll(busy).toBe(false);
    expect(await db.ids("quick/rows")).toEqual([1]);
  });

  test("a statement whose connection is cut gives a 503, and the next one works", async () => {
    const slow = db.get("endless/count");
    await expect.poll(busy).toBe(true);
    await database.cutConnections(db);
    const { status, headers } = await slow;
    expect([status, headers.get("retry-after")]).toEqual([503, "1"]);
    await expect.poll(async () => (await db.get("quick/rows")).status).toBe(200);
  });
});
