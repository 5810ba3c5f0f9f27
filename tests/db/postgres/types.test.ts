import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { sql } from "@/lib/db/sql/fragments";
import { expectRefused, openApi, withDatabase } from "../../support/api";
import { postgres } from "../../support/databases";
import { workFor } from "../../support/work";

describe("PostgreSQL", () => {
  const db = withDatabase(
    postgres,
    `CREATE SCHEMA extensions; CREATE EXTENSION citext SCHEMA extensions; CREATE EXTENSION hstore;
     CREATE TYPE mood AS ENUM ('sad', 'fine', 'glad'); CREATE DOMAIN strict_mood AS mood;
     CREATE DOMAIN amount AS numeric CHECK (VALUE > 0);
     CREATE TYPE pair AS (a integer, b text); CREATE TYPE spot AS (at point);
     CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);`,
  );
  let made = 0;
  async function tableOf(type, values) {
    const name = `typed_${++made}`;
    await db.exec(`CREATE TABLE ${name} (id integer PRIMARY KEY, v ${type});
      INSERT INTO ${name} VALUES ${[...values, null].map((value, i) => `(${i + 1}, ${value === null ? "NULL" : `'${value}'`})`)}`);
    return name;
  }

  /** Expects the CSV export to hold the text of what a page shows. */
  async function expectExported(name) {
    const csv = await db.page(`${name}/export?bom=false&escape_formulas=false&fields=v,id`);
    const { data } = await db.page(`${name}/rows`);
    expect(Papa.parse(csv.trimEnd(), { header: true }).data.map(({ v }) => v)).toEqual(
      data.map(({ v }) => v ?? ""),
    );
  }

  test.each(["timestamp", "timestamptz", "timestamp(0)", "timestamptz(3)"])(
    "%s is exported as it is shown",
    async (type) => {
      const days = ["0001-01-01", "2031-05-06", "9999-12-31", "10000-01-01", "0044-03-15"];
      const times = days.flatMap((day) =>
        ["", ".1", ".012", ".000001"].map(
          (fraction) => `${day} 01:02:30${fraction}+00${day.startsWith("0044") ? " BC" : ""}`,
        ),
      );
      await expectExported(await tableOf(type, [...times, "infinity", "-infinity"]));
    },
  );

  test.each([0, 1, 3, 6])("a time of precision %i has all its digits or none", async (digits) => {
    const fractions = ["0", "9", "01", "999", "0001", "12345", "000001", "999998"];
    const times = ["0001-01-01 00:00:00", "1999-12-31 23:59:59", "9999-12-31 23:59:58"].flatMap(
      (whole) => fractions.map((fraction) => `${whole}.${fraction}+00`),
    );
    const table = await tableOf(`timestamptz(${digits})`, times);
    const pattern = `YYYY-MM-DD"T"HH24:MI:SS${digits ? `.FF${digits}` : ""}"Z"`;
    const { data } = (await db.get(`${table}/rows`)).body;
    expect(data.map(({ v }) => v)).toEqual(
      await db.oracle(
        `SELECT regexp_replace(to_char(v AT TIME ZONE 'UTC', '${pattern}'), '[.]0+Z', 'Z') AS id FROM ${table} ORDER BY ${table}.id`,
      ),
    );
  });

  // [type, values in ascending order, how they are shown if that differs]
  test.each([
    ["smallint", [-1, 2]],
    ["bigint", [1, "9007199254740993"], ["1", "9007199254740993"]],
    ["numeric", ["1.00000000000000000001", "1.00000000000000000002", "NaN"]],
    ["amount", ["0.10", "2"]],
    ["real", ["-Infinity", 0.7, "Infinity", "NaN"]],
    ["double precision", [5e-324, 0.3, 0.30000000000000004, 1e308]],
    ["boolean", [false, true]],
    [
      "timestamptz",
      [
        "-infinity",
        "2031-05-06 01:00:00+00",
        "2031-05-06 10:00:00.5001+09",
        "2031-05-06 01:00:00.5002Z",
        "2031-05-06 01:00:00.5003Z",
        "infinity",
      ],
      [
        "-infinity",
        "2031-05-06T01:00:00Z",
        "2031-05-06T01:00:00.500100Z",
        "2031-05-06T01:00:00.500200Z",
        "2031-05-06T01:00:00.500300Z",
        "infinity",
      ],
    ],
    [
      "timestamp(3)",
      [
        "0044-03-15T00:00:00 BC",
        "2031-05-06T01:00:00",
        "2031-05-06T01:00:00.120",
        "12000-01-01T00:00:00",
      ],
    ],
    ["timestamptz(0)", ["2031-05-06T01:00:00Z"]],
    ["date", ["-infinity", "2031-05-06", "5000000-01-01", "infinity"]],
    ["time", ["01:00:00", "01:00:00.000001"]],
    ["interval", ["-1 days +02:00:00", "1 year 2 mons"]],
    ["name", ["a", "b"]],
    ["varchar(3)", ["a", "b"]],
    ["char(3)", ["a", "b"], ["a  ", "b  "]],
    ["bit(3)", ["001", "010"]],
    ["uuid", ["00000000-0000-0000-0000-000000000001", "ffffffff-0000-0000-0000-000000000000"]],
    ["inet", ["10.0.0.2", "10.0.0.10"]],
    ["cidr", ["10.0.0.0/8", "192.0.2.0/24"]],
    ["money", ["$2.00", "$1,000.00"]],
    ["regclass", ["pg_type", "pg_class"]],
    ["tsvector", ["a", "b"], ["'a'", "'b'"]],
    ["int4range", ["empty", "[1,3)"]],
    ["mood", ["sad", "fine", "glad"]],
    ["strict_mood", ["sad", "fine", "glad"]],
    ["pair", ["(1,a)", "(1,)", "(,)"]],
    ["hstore", ['"a"=>"1"', '"b"=>"1"']],
    ["extensions.citext", ["a", "B", "c", "D"]],
    ["text COLLATE any_case", ["a", "B", "c", "D"]],
    [
      "bytea",
      ["\\x", "\\x00ff", `\\x${"01".repeat(90)}`],
      ["", "AP8=", "AQEB".repeat(30)].map((base64) => ({ base64 })),
    ],
    ["jsonb", ["[1]", '{"a": null}'], [[1], { a: null }]],
    ["integer[]", ["{}", "{1,NULL}", "{{2},{3}}"], [[], [1, null], [[2], [3]]]],
    ["bigint[]", ["{9007199254740993}"], [["9007199254740993"]]],
    ["mood[]", ["{sad}", "{glad}"], [["sad"], ["glad"]]],
    ["bytea[]", ["{}", '{"\\\\x01",NULL}'], [[], [{ base64: "AQ==" }, null]]],
    ["timestamptz[]", ['{"2031-05-06 10:00:00.5+09"}'], [["2031-05-06T01:00:00.500000Z"]]],
  ])("%s is shown exactly and walks in order", async (type, values, shown = values) => {
    const name = await tableOf(type, values);
    const walk = async () =>
      (await db.walkBothWays(`${name}/rows?sort=v&limit=1`)).map(({ v }) => v);
    expect(await walk()).toEqual([...shown, null]);
    await db.exec(`CREATE INDEX ON ${name} (v, id)`);
    expect(await walk()).toEqual([...shown, null]);
    expect((await db.page(`${name}/rows?sort=v`)).meta.indexed).toBe(true);
    expect((await db.page(`${name}/rows?sort=v&truncate=1000`)).data.map(({ v }) => v)).toEqual([
      ...shown,
      null,
    ]);
    const typed = encodeURIComponent(shown[0].base64 ?? values[0]);
    expect(await db.ids(`${name}/rows?filter[v]=${typed}`)).toEqual([1]);
    expect(await db.ids(`${name}/rows?filter[v][contains]=nothing`)).toEqual([]);
    expect([200, 400]).toContain(
      (await db.get(`${name}/rows?filter[v]=${encodeURIComponent("{(\"'")}`)).status,
    );
  });

  test.each([
    ["point", "(1,2)"],
    ["json", '{"a": 1}', { a: 1 }],
    ["xml", "<a/>"],
    ["json[]", "{1}", [1]],
    ["spot", '("(1,2)")'],
  ])("%s is shown, and is not sortable", async (type, value, shown = value) => {
    const name = await tableOf(type, [value]);
    await db.exec(`CREATE VIEW ${name}_view AS SELECT v FROM ${name}`);
    expect((await db.walkBothWays(`${name}_view/rows?limit=1`)).map(({ v }) => v)).toEqual([
      shown,
      null,
    ]);
    expect((await db.page(name)).data.columns[1].sortable).toBe(false);
    expectRefused(await db.get(`${name}/rows?sort=v`), "sort");
    expectRefused(await db.get(`${name}/rows?filter[v][gt]=1`), "filter[v][gt]");
    expect(await db.ids(`${name}/rows?filter[v][is_null]=true`)).toEqual([2]);
  });

  test("an array is filtered as it is shown", async () => {
    const name = await tableOf("text[]", ['{"[a]","b\\"",NULL}', "{a}"]);
    const shown = JSON.stringify((await db.page(`${name}/rows`)).data[0].v);
    expect(await db.ids(`${name}/rows?filter[v]=${encodeURIComponent(shown)}`)).toEqual([1]);
  });

  test("truncate cuts JSON and arrays to text, and leaves short ones as they are", async () => {
    for (const [type, short, long, shown] of [
      ["jsonb", "[1]", "[1, 2, 3]", "[1, 2"],
      ["integer[]", "{1}", "{1,2,3}", "[1,2,"],
    ]) {
      const { data, meta } = await db.page(`${await tableOf(type, [short, long])}/rows?truncate=5`);
      expect([data.map(({ v }) => v), meta.truncated]).toEqual([
        [[1], shown, null],
        [{ row: 1, column: "v" }],
      ]);
    }
  });

  test("numbers inside JSON keep their digits", async () => {
    const name = await tableOf("jsonb", ['{"n": 12345678901234567890.5}']);
    expect((await db.get(`${name}/rows`)).text).toContain('{"n": 12345678901234567890.5}');
  });

  test("a time of day with a zone is shown in UTC", async () => {
    expect((await db.page(`${await tableOf("timetz", ["10:00:00.5+09"])}/rows`)).data[0].v).toBe(
      "01:00:00.5Z",
    );
  });

  test.each(["timestamptz", "timestamp", "date"])(
    "a bound on %s is UTC unless it has a zone",
    async (type) => {
      const name = await tableOf(type, ["2031-05-06 00:00Z", "2031-05-07 00:00Z"]);
      expect(await db.ids(`${name}/rows?filter[v]=2031-05-06`)).toEqual([1]);
      expect(await db.ids(`${name}/rows?filter[v]=2031-05-05T19:00:00-05:00`)).toEqual([1]);
      expect(await db.ids(`${name}/rows?filter[v][gte]=2031-05-06T00:00:00.000001`)).toEqual([2]);
      expectRefused(await db.get(`${name}/rows?filter[v]=2031-02-30`), "filter[v]");
    },
  );

  test("a partitioned table with no key returns each partition's rows", async () => {
    await db.exec(`CREATE TABLE split (id integer) PARTITION BY LIST (id);
      CREATE TABLE split_1 PARTITION OF split FOR VALUES IN (1); CREATE TABLE split_2 PARTITION OF split FOR VALUES IN (2);
      INSERT INTO split VALUES (1), (2)`);
    expect(await db.walkIds("split/rows?limit=1")).toEqual([1, 2]);
    expect(
      (await db.page("/api/tables")).data.filter(({ name }) => name.startsWith("split")),
    ).toHaveLength(1);
    expect(await db.ids("split_2/rows")).toEqual([2]);
  });

  test("a table with no key is walked whole across empty stretches, and as it grows", async () => {
    await db.exec(`CREATE TABLE holes (id integer, filler char(900) DEFAULT '');
      INSERT INTO holes SELECT generate_series(1, 3000); DELETE FROM holes WHERE id BETWEEN 30 AND 2500 OR id % 3 > 0`);
    await db.page("holes/rows");
    await db.exec("INSERT INTO holes SELECT generate_series(3001, 3300)");
    expect(await db.walkIds("holes/rows?limit=17&fields=id")).toEqual(
      await db.oracle("SELECT id FROM holes ORDER BY ctid"),
    );
  });

  test("a materialized view pages by keyset; an empty one explains itself", async () => {
    await db.exec(`CREATE MATERIALIZED VIEW kept AS SELECT n / 2 AS id FROM generate_series(1, 4) n;
      CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS id WITH NO DATA`);
    expect((await db.page("kept")).data).toMatchObject({
      kind: "materialized_view",
      paging: "keyset",
    });
    expect(await db.walkIds("kept/rows?limit=1&sort=-id")).toEqual([2, 1, 1, 0]);
    expect((await db.get("unfilled/rows")).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining("not been populated"),
    });
  });

  test("a view's own error is not blamed on the caller", async () => {
    await db.exec(
      "CREATE VIEW broken AS SELECT n AS id, 1 / (n - 1) AS v FROM generate_series(1, 2) n",
    );
    expect((await db.get("broken/rows?filter[id]=1")).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining("division by zero"),
    });
  });

  test("other schemas go by schema.table, and ?schema= moves the default", async () => {
    await db.exec(`CREATE SCHEMA "sales.eu"; CREATE SCHEMA app;
      CREATE TABLE "sales.eu".item AS SELECT 1 AS id; CREATE TABLE app.item AS SELECT 2 AS id; CREATE TABLE item AS SELECT 3 AS id`);
    const items = async (api) => {
      const { data } = await api.page("/api/tables");
      const found = data.filter(({ name }) => name.endsWith("item"));
      return Object.fromEntries(
        await Promise.all(
          found.map(async ({ name, url }) => [name, (await api.ids(`${url}/rows`))[0]]),
        ),
      );
    };
    expect(await items(db)).toEqual({ item: 3, "app.item": 2, '"sales.eu".item': 1 });
    const other = await openApi(
      `${db.url}?schema=app&sslmode=prefer&connection_limit=3&pgbouncer=true`,
    );
    expect(await items(other).finally(other.close)).toEqual({
      item: 2,
      "public.item": 3,
      '"sales.eu".item': 1,
    });
    expect((await db.get("pg_catalog.pg_authid/rows")).status).toBe(404);
  });

  test("a role sees what it may read, down to the column", async () => {
    const role = `reader_${new URL(db.url).pathname.slice(1)}`;
    await db.exec(`CREATE ROLE ${role} LOGIN PASSWORD 'p'; CREATE TABLE granted (secret integer PRIMARY KEY, id integer);
      INSERT INTO granted VALUES (1, 7), (2, 7); GRANT SELECT (id) ON granted TO ${role}`);
    const api = await openApi(db.url.replace(/\/\/.*@/, `//${role}:p@`));
    try {
      expect((await api.page("/api/tables")).data.map(({ name }) => name)).toEqual(["granted"]);
      expect(await api.walkBothWays("granted/rows?limit=1")).toEqual([{ id: 7 }, { id: 7 }]);
    } finally {
      await api.close();
      await db.exec(`DROP OWNED BY ${role}; DROP ROLE ${role}`);
    }
  });

  test("indexes that cannot give the order are not taken for ones that can", async () => {
    await db.exec(`CREATE TABLE decoys (id integer PRIMARY KEY, v text);
      CREATE INDEX ON decoys (v text_pattern_ops, id); CREATE INDEX ON decoys (v COLLATE "und-x-icu", id);
      CREATE INDEX ON decoys (v, id) WHERE id > 5; CREATE INDEX ON decoys (lower(v), id);
      CREATE INDEX ON decoys USING hash (v); CREATE INDEX ON decoys (v) INCLUDE (id)`);
    expect((await db.page("decoys/rows?sort=v")).meta).toMatchObject({
      indexed: false,
      advice: 'CREATE INDEX CONCURRENTLY ON "public"."decoys" ("v", "id");',
    });
  });

  test("slow work that has company gets no parallel workers", async () => {
    const options = { timeoutMs: 10_000, queue: db.served.queues.totals };
    const ask = async () =>
      (
        await db.run(
          sql`SELECT current_setting('max_parallel_workers_per_gather') AS workers`,
          options,
        )
      )[0].workers;
    await expect.poll(ask).not.toBe("0");
    expect((await Promise.all([ask(), ask()]))[1]).toBe("0");
  });

  test("statements that run together each have their own transaction", async () => {
    const limits = Array.from({ length: 40 }, (_, i) => 10_001 + i);
    const ask = async (timeoutMs) =>
      (await db.run(sql`SELECT current_setting('statement_timeout') AS own`, { timeoutMs }))[0].own;
    expect(await Promise.all(limits.map(ask))).toEqual(limits.map((limit) => `${limit}ms`));
  });

  test.each([
    ["rows", ({ data }) => data.length],
    ["export?format=ndjson", (lines) => lines.length],
    ["landmarks?stride=1", (lines) => lines.at(-1).count],
  ])("%s that waits for a table's rewrite still has its rows", async (route, rowsIn) => {
    const name = await tableOf("integer", [1, 2]);
    await db.page(name);
    const { runner } = db.served.database;
    const method = { rows: "run", export: "stream", landmarks: "snapshot" }[route.split("?")[0]];
    const original = runner[method];
    runner[method] = async (...args) => {
      runner[method] = original;
      await db.exec(`BEGIN; ALTER TABLE ${name} ALTER v TYPE bigint`);
      return original.apply(runner, args);
    };
    const answer = db.page(`${name}/${route}`);
    const waiting = `SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '${name}'::regclass`;
    await expect.poll(() => db.query(waiting)).toHaveLength(1);
    await db.exec("COMMIT");
    expect(rowsIn(await answer)).toBe(3);
  });

  test("percent and samples work where only some columns are granted", async () => {
    const role = `sampler_${new URL(db.url).pathname.slice(1)}`;
    await db.exec(`CREATE ROLE ${role} LOGIN PASSWORD 'p';
      CREATE TABLE few (id integer PRIMARY KEY, secret text); INSERT INTO few VALUES (1), (2);
      CREATE TABLE lots (id integer PRIMARY KEY, secret text) WITH (fillfactor = 10);
      INSERT INTO lots SELECT generate_series(1, 300000); ANALYZE lots; GRANT SELECT (id) ON few, lots TO ${role}`);
    const api = await openApi(db.url.replace(/\/\/.*@/, `//${role}:p@`));
    try {
      expect(await api.ids("few/rows?percent=60")).toEqual([2]);
      for (const [filter, rows] of [
        ["", 300_000],
        ["&filter[id][lte]=200000", 200_000],
      ])
        for (const percent of [10, 50, 90]) {
          const [id] = await api.ids(`lots/rows?percent=${percent}${filter}`);
          expect(Math.abs((100 * id) / rows - percent)).toBeLessThan(5);
        }
      expect(new Set(await api.ids("lots/sample?n=50")).size).toBe(50);
      expect((await workFor(postgres, api, "lots/rows?percent=50")).work).toBeLessThan(150_000);
    } finally {
      await api.close();
      await db.exec(`DROP OWNED BY ${role}; DROP ROLE ${role}`);
    }
  });

  test("a view that writes cannot", async () => {
    await db.exec(`CREATE TABLE audit (n integer);
      CREATE FUNCTION scribble() RETURNS integer LANGUAGE sql AS 'INSERT INTO audit VALUES (1) RETURNING n';
      CREATE VIEW scribbling AS SELECT scribble() AS id`);
    expect((await db.get("scribbling/rows")).body.detail).toContain("read-only");
    expect(await db.query("SELECT * FROM audit")).toEqual([]);
  });

  test("settings last one transaction, and none is left in the session", async () => {
    await db.exec(`CREATE VIEW sources AS SELECT name, setting, reset_val FROM pg_settings WHERE name IN ('TimeZone', 'enable_sort');
      CREATE TABLE sorted (id integer PRIMARY KEY)`);
    await db.exec(
      `ALTER DATABASE ${new URL(db.url).pathname.slice(1)} SET timezone = 'Asia/Tokyo'`,
    );
    const api = await openApi(`${db.url}?connection_limit=1`);
    try {
      await api.page("sorted/rows");
      expect((await api.page("sources/rows")).data).toEqual([
        { name: "TimeZone", setting: "UTC", reset_val: "Asia/Tokyo" },
        { name: "enable_sort", setting: "on", reset_val: "on" },
      ]);
      const {
        rows: [outside],
      } = await api.served.database.runner.servers.current.pool.query(
        "SELECT current_setting('TimeZone') AS zone",
      );
      expect(outside.zone).toBe("Asia/Tokyo");
    } finally {
      await api.close();
    }
  });
});
