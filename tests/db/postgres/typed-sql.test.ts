import { beforeEach, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { postgres } from "../../support/databases/postgres";

const db = withDatabase(
  postgres,
  `CREATE TABLE t (id integer PRIMARY KEY, tie integer); INSERT INTO t VALUES (1, 1), (2, 1), (3, 2);
  CREATE SEQUENCE counter; CREATE FUNCTION wipe() RETURNS void LANGUAGE sql AS 'DELETE FROM t'`,
);
beforeEach(() => void (db.served.settings.allowSql = true));
const get = (sql, route = "rows") => db.get(`/api/sql/${route}?${new URLSearchParams({ sql })}`);

test.each([
  [`SELECT '{"a": 1}'::jsonb ? 'a' AS has`, [{ has: true }]],
  [
    String.raw`SELECT $x$;'$1$x$ AS a, E'\';' AS b, 1 AS c$1 /* /* ; */ ; */`,
    [{ a: ";'$1", b: "';", c$1: 1 }],
  ],
  [
    "SELECT 1.10, ROW(1, 'a') AS r, ARRAY[1], NULL AS n, pg_sleep(0) AS v",
    [{ column1: "1.10", r: { f1: 1, f2: "a" }, array: [1], n: null, v: "" }],
  ],
  ["SELECT id FROM t ORDER BY tie FETCH FIRST 1 ROW WITH TIES", [{ id: 1 }, { id: 2 }]],
  ["SELECT DISTINCT ON (tie) id FROM t ORDER BY tie, id DESC", [{ id: 2 }, { id: 3 }]],
])("%s", async (sql, rows) => expect((await get(sql)).body).toMatchObject({ data: rows }));

test.each([
  "SELECT wipe()",
  "SELECT nextval('counter')",
  "SELECT * FROM t FOR UPDATE",
  "SELECT set_config('transaction_read_only', 'off', true), wipe()",
  "SELECT E'a'\n'\\'' AS a) AS x; COMMIT; DELETE FROM t; SELECT (1 --'",
])("%j cannot write", async (sql) => {
  for (const route of ["rows", "export"]) expect((await get(sql, route)).status, route).toBe(400);
  expect(await db.oracle("SELECT id FROM t")).toHaveLength(3);
});

test.each(["", ", 1 / (id - 3)"])(
  "no setting or lock is left on a connection%s",
  async (failing) => {
    const sql = `SELECT pg_advisory_lock(id), set_config('application_name', 'left behind', false)${failing} FROM t`;
    for (const route of ["rows", "export"])
      expect((await get(sql, route)).status).toBe(failing ? 400 : 200);
    const left = `SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
    UNION SELECT pid FROM pg_stat_activity WHERE application_name = 'left behind'`;
    await expect.poll(() => db.query(left)).toEqual([]);
  },
);

test("a whole row has a summary, though its column is named as its table is", async () => {
  const { body } = await db.get(`/api/sql/summary?column=x&sql=SELECT x FROM t AS x`);
  expect(body).toMatchObject({ data: { count: 3, nulls: 0 } });
});
