import { describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("filters and counts on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, n integer, s text, b boolean);
     INSERT INTO t VALUES (1, 10, 'Éclair', true), (2, 20, '50% off_', false), (3, NULL, NULL, NULL),
       (4, 30, 'a\\b!*[x]é', true), (5, 20, '', false), (6, 9, 'МОСКВА, Paris', true)`,
  );

  test.each([
    ["filter[n]=20", [2, 5]],
    ["filter[n][eq]=20", [2, 5]],
    ["filter[n][ne]=20", [1, 3, 4, 6]],
    ["filter[n][ne]=20&filter[n][ne]=10", [3, 4, 6]],
    ["filter[n][lt]=20", [1, 6]],
    ["filter[n][lte]=20", [1, 2, 5, 6]],
    ["filter[n][gt]=20", [4]],
    ["filter[n][gte]=10&filter[n][lt]=30", [1, 2, 5]],
    ["filter[n][lt]=99999999999", [1, 2, 4, 5, 6]],
    ["filter[n][in]=10&filter[n][in]=30", [1, 4]],
    ["filter[n][is_null]=true", [3]],
    ["filter[n][is_null]=false&filter[b]=false", [2, 5]],
    ["filter[n][is_null]=true&filter[n]=20", []],
    ["filter[b]=true", [1, 4, 6]],
    ["filter[s]=", [5]],
    ["filter[s][in]=МОСКВА, Paris", [6]],
    ["filter[s][contains]=PARIS", [6]],
    ["filter[s][contains]=осква, p", [6]],
    ["filter[s][starts_with]=éCL", [1]],
    ["filter[s][starts_with]=clair", []],
    ["filter[s][contains]=%25", [2]],
    ["filter[s][contains]=_", [2]],
    ["filter[s][contains]=\\b!", [4]],
    ["filter[s][contains]=*[X]É", [4]],
    ["filter[s][contains]=*É", []],
    ["filter[n][contains]=0", [1, 2, 4, 5]],
  ])("%s", async (query, ids) => {
    expect(await db.walkIds(`t/rows?limit=2&${query}`)).toEqual(ids);
    expect((await db.page(`t/count?${query}`)).data.count).toBe(ids.length);
  });

  test("a value that the column cannot hold names its parameter", async () => {
    for (const route of ["rows", "count"]) {
      const response = await db.get(`t/${route}?filter[s]=x&filter[n][in]=1&filter[n][in]=ten`);
      expectRefused(response, "filter[n][in]");
      expect(response.body.value).toBe("ten");
      expectRefused(await db.get(`t/${route}?filter[b]=maybe`), "filter[b]");
      expectRefused(await db.get(`t/${route}?filter[id][lt]=`), "filter[id][lt]");
    }
    expectRefused(await db.get("t/rows?last_id=abc"), "last_id");
  });

  test("a filter that the order's index cannot serve takes a turn among the scans", async () => {
    const queueOf = async (filter) => {
      await db.page(`t/rows?${filter}`);
      return db.statements.at(-1).options.queue;
    };
    expect(await queueOf("filter[id][gt]=0")).toBeUndefined();
    expect(await queueOf("filter[n]=20")).toBe(db.served.queues.scans);
  });

  test("a count is exact and dated", async () => {
    expect((await db.page("t/count")).data).toEqual({
      count: 6,
      exact: true,
      method: "count",
      counted_at: expect.stringMatching(/^\d{4}-\d\d-\d\dT.*Z$/),
    });
  });

  test("nothing counts unless asked", async () => {
    const counts = () =>
      db.statements.filter(({ statement }) => /\bcount\s*\(/i.test(statement.sql)).length;
    for (const path of [
      "/api/health",
      "/api/tables",
      "t",
      "t/rows?page=2&limit=2",
      "t/rows?include_total=false",
    ])
      await db.page(path);
    await db.walkBothWays("t/rows?limit=2&sort=n");
    expect(counts()).toBe(0);
    await db.walk("t/rows?limit=2&include_total=true");
    expect(counts()).toBe(1);
  });
});
