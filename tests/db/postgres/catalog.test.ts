import { hash } from "node:crypto";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { expectLasting, expectRefused, openApi, withDatabase } from "../../support/api";
import { postgres } from "../../support/databases";
import { workFor } from "../../support/work";

describe("a table that others inherit from", () => {
  const db = withDatabase(
    postgres,
    `CREATE TABLE par (id integer PRIMARY KEY, v integer NOT NULL); CREATE INDEX ON par (v, id);
     CREATE TABLE chunk_1 (LIKE par INCLUDING INDEXES) INHERITS (par); CREATE TABLE chunk_2 (LIKE par INCLUDING INDEXES) INHERITS (par);
     INSERT INTO chunk_1 SELECT n, n % 50 FROM generate_series(1, 30000) n; INSERT INTO chunk_2 SELECT n, -n FROM generate_series(20001, 50000) n;
     CREATE TABLE elder (id integer PRIMARY KEY, v text); CREATE TABLE heir () INHERITS (elder);
     INSERT INTO elder VALUES (2, 'a'); INSERT INTO heir VALUES (3, 'b'), (2, 'c'), (2, 'd'), (1, 'e'), (4, 'f')`,
  );

  test("has the parent's key, and seeks along its indexes", async () => {
    expect((await db.page("par")).data).toMatchObject({
      key: ["id"],
      columns: [{ nullable: false }, { nullable: false }],
    });
    for (const [query, oracle] of [
      ["last_id=25000", "WHERE id > 25000 ORDER BY id, tableoid"],
      ["sort=-v&start=25", "WHERE v <= 25 ORDER BY v DESC, id DESC"],
    ]) {
      const { links } = await db.page(`par/rows?limit=5&${query}`);
      const { page, work } = await workFor(postgres, db, links.next);
      expect(page.data).toEqual(await db.query(`SELECT * FROM par ${oracle} OFFSET 5 LIMIT 5`));
      expect([page.meta.indexed, work < 100]).toEqual([true, true]);
    }
  });

  test("gives every row of an id that repeats, between heirs and inside one", async () => {
    const rows = await db.query("SELECT * FROM elder ORDER BY id, tableoid, ctid");
    for (const limit of [1, 2, 3])
      expect(await db.walkBothWays(`elder/rows?limit=${limit}`)).toEqual(rows);
  });

  test("gives JSON:API an id of its own for each of those rows", async () => {
    const { body } = await db.get("elder/rows", {
      headers: { accept: "application/vnd.api+json" },
    });
    expect(new Set(body.data.map(({ id }) => id)).size).toBe(6);
  });

  test.each(["next", "prev"])(
    "repeats no row that is updated during a walk by %s",
    async (direction) => {
      const update = () => db.exec("UPDATE elder SET v = v WHERE id <> 2");
      const rows = await db.walk("elder/rows?limit=1", direction, update);
      expect(rows.map(({ v }) => v).join("")).toBe("eacdbf");
    },
  );

  test("keeps a cursor from the first release, in its own order", async () => {
    await db.exec(`CREATE TABLE old (id integer PRIMARY KEY); CREATE TABLE young () INHERITS (old);
      INSERT INTO young VALUES (5), (4), (3), (2), (1)`);
    const ids = async (query) => (await db.walk(`old/rows?limit=1&${query}`)).map(({ id }) => id);
    // As that release wrote them, but for the heir's oid, which differs from run to run.
    const [{ oid }] = await db.query("SELECT 'young'::regclass::oid::text AS oid");
    const cursor = (order, at) => {
      const body = { v: 1, order, side: "after", at };
      const sum = hash("sha256", JSON.stringify(body), "base64url").slice(0, 8);
      return Buffer.from(JSON.stringify({ ...body, sum })).toString("base64url");
    };
    expect(await ids(`cursor=${cursor("knFtfRW6", ["(0,2)", oid])}`)).toEqual([3, 2, 1]);
    expect(
      await ids(`sort=id&nulls=first&cursor=${cursor("63JAR_gK", ["2", "(0,4)", oid])}`),
    ).toEqual([3, 4, 5]);
    expect(await ids("")).toEqual([1, 2, 3, 4, 5]);
    // What the config hides stays hidden in that order too.
    await db.exec("ALTER TABLE old ADD COLUMN secret text");
    await db.configure({ tables: { old: { hiddenColumns: ["secret"] } } });
    expect(await db.walk(`old/rows?cursor=${cursor("knFtfRW6", ["(0,4)", oid])}`)).toEqual([
      { id: 1 },
    ]);
  });

  test("keeps its cursors as heirs come, and sees at once what they lack", async () => {
    await db.exec("CREATE TABLE lone (id integer PRIMARY KEY); INSERT INTO lone VALUES (1), (2)");
    const { next } = (await db.page("lone/rows?limit=1")).links;
    await db.exec(
      "CREATE TABLE first (PRIMARY KEY (id)) INHERITS (lone); INSERT INTO first VALUES (3)",
    );
    expect((await db.walk(next)).map(({ id }) => id)).toEqual([2, 3]);
    await db.exec(
      "CREATE TABLE second () INHERITS (lone); INSERT INTO second VALUES (4), (4); INSERT INTO second SELECT generate_series(9, 30000)",
    );
    expect((await db.walk(`${next}&filter[id][lt]=9`)).map(({ id }) => id)).toEqual([2, 3, 4, 4]);
    const { page, work } = await workFor(
      postgres,
      db,
      (await db.page("lone/rows?limit=5")).links.next,
    );
    expect([page.meta.indexed, work < 3000]).toEqual([true, true]);
    expect((await db.page("lone/rows?sort=id")).meta.indexed).toBe(false);
  });
});

describe("a role that may only read", () => {
  const db = withDatabase(
    postgres,
    `CREATE SCHEMA closed; CREATE EXTENSION citext SCHEMA closed; CREATE TYPE closed.mood AS ENUM ('sad', 'fine', 'glad');
     CREATE DOMAIN closed.felt AS closed.mood; CREATE TYPE closed.pair AS (a integer, b text);
     CREATE TABLE t (id integer PRIMARY KEY, mood closed.mood, felt closed.felt, moods closed.mood[], pair closed.pair, name closed.citext);
     INSERT INTO t SELECT n, mood, mood, ARRAY[mood], ROW(n % 3, 'x')::closed.pair, (ARRAY['a', 'B', 'c', 'A'])[n % 5]
       FROM generate_series(1, 3000) n, LATERAL (SELECT (enum_range(NULL::closed.mood))[n % 4] AS mood) m;
     CREATE INDEX ON t (mood, id); CREATE INDEX ON t (felt, id); CREATE INDEX ON t (name, id);
     CREATE TABLE guarded (id numeric PRIMARY KEY, n integer UNIQUE NOT NULL, mood closed.mood); CREATE INDEX ON guarded (mood, id);
     INSERT INTO guarded SELECT id, id, mood FROM t; ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
     CREATE POLICY most ON guarded USING (n % 10 > 0); ANALYZE`,
  );
  let role, api;
  beforeAll(async () => {
    role = `reader_${new URL(db.url).pathname.slice(1)}`;
    await db.exec(`CREATE ROLE ${role} LOGIN PASSWORD 'p'; GRANT SELECT ON t, guarded TO ${role};
      ALTER ROLE ${role} SET temp_file_limit = 0; ALTER ROLE ${role} SET work_mem = '2MB'`);
    api = await openApi(db.url.replace(/\/\/.*@/, `//${role}:p@`));
  });
  afterAll(async () => {
    await api.close();
    await db.exec(`DROP OWNED BY ${role}; DROP ROLE ${role}`);
  });
  const idsOf = async (path) =>
    (await api.walkBothWays(`${path}&fields=id&limit=700`)).map(({ id }) => Number(id));

  test.each([
    ["mood", "fine", "mood = 'fine'"],
    ["felt", "fine", "mood = 'fine'"],
    ["moods", '["fine"]', "mood = 'fine'"],
    ["pair", "(1,x)", "id % 3 = 1"],
    ["name", "A", "lower(name) = 'a'"],
  ])(
    "sorts and filters by %s, whose type is in a schema that it may not use",
    async (column, value, test) => {
      expect(await idsOf(`t/rows?sort=${column}`)).toEqual(
        await db.oracle(`SELECT id FROM t ORDER BY ${column}, id`),
      );
      const wanted = await db.oracle(`SELECT id FROM t WHERE ${test} ORDER BY id`);
      const filter = `filter[${column}][in]=${value}`;
      for (const query of [filter, `${filter}&${filter}`])
        expect(await idsOf(`t/rows?${query}`)).toEqual(wanted);
      expect(await api.page(`t/export?format=ndjson&${filter}`)).toHaveLength(wanted.length);
    },
  );

  test("seeks by such a type where it can, and says so where it cannot", async () => {
    for (const column of ["mood", "felt"]) {
      const { links } = await api.page(`t/rows?sort=${column}&limit=5&skip=1000`);
      const { page, work } = await workFor(postgres, api, links.next);
      expect([page.meta.indexed, work < 60]).toEqual([true, true]);
    }
    expect((await api.page("t/rows?sort=name")).meta).toEqual({
      limit: 100,
      paging: "keyset",
      indexed: false,
    });
    expectRefused(await api.get("t/rows?filter[mood]=cross"), "filter[mood]");
  });

  test("is told that row-level security makes an order a scan", async () => {
    for (const [sort, indexed] of [
      ["id", false],
      ["mood", false],
      ["n", true],
    ]) {
      const { meta, links } = await api.page(`guarded/rows?sort=${sort}&limit=5&skip=2000`);
      expect([meta.indexed, meta.advice]).toEqual([indexed, undefined]);
      expect(api.statements.at(-1).options.queue === undefined).toBe(indexed);
      expect((await workFor(postgres, api, links.next)).work < 100).toBe(indexed);
      expect(await idsOf(`guarded/rows?sort=${sort}`)).toEqual(
        await db.oracle(`SELECT n AS id FROM guarded WHERE n % 10 > 0 ORDER BY guarded.${sort}, n`),
      );
    }
    expect((await api.page("guarded")).data).toMatchObject({
      key: ["id"],
      columns: [{ note: expect.stringMatching(/leakproof/) }, {}, {}],
    });
    expect((await db.page("guarded/rows")).meta.indexed).toBe(true);
  });

  test("still seeks under a policy that passes every row", async () => {
    await db.exec("CREATE POLICY everything ON guarded USING (true)");
    await api.page("guarded");
    const { page, work } = await workFor(postgres, api, "guarded/rows?last_id=2500&limit=5");
    expect([page.meta.indexed, work < 100]).toEqual([true, true]);
  });

  test("is told of a limit on temporary files, and not to try again", async () => {
    await db.exec(
      `CREATE VIEW large AS SELECT n AS id FROM generate_series(1, 500000) n; GRANT SELECT ON large TO ${role}`,
    );
    await expectLasting(api, "large/rows", /temp_file_limit/);
  });
});

describe("a database that is not in UTF-8", () => {
  async function open(encoding, values) {
    const db = await postgres.create(`ENCODING '${encoding}' LOCALE 'C' TEMPLATE template0`);
    await db.exec(`CREATE TABLE t (id serial PRIMARY KEY, v text); INSERT INTO t (v) VALUES ${values.map((value) => `('${value}')`)};
      CREATE VIEW documents AS SELECT id, jsonb_build_object('k', v) AS body FROM t;
      CREATE TABLE indexed AS TABLE t; CREATE INDEX ON indexed USING gin (to_tsvector('simple', v))`);
    const api = await openApi(db.url);
    onTestFinished(() => api.close().then(db.drop));
    return api;
  }

  test("holds no row with a character that its encoding lacks", async () => {
    const api = await open("LATIN1", ["é", "x"]);
    for (const query of [
      "q=語",
      "q=é+語",
      "filter[v]=語",
      "filter[v][contains]=語",
      "filter[v][starts_with]=é語",
    ])
      for (const name of ["t", "indexed"]) {
        expect(await api.ids(`${name}/rows?${query}`)).toEqual([]);
        expect((await api.page(`${name}/count?${query}`)).data.count).toBe(0);
      }
    expect(await api.ids("t/rows?q=é")).toEqual([1]);
    expect(await api.ids("documents/rows?filter[body.k][in]=語&filter[body.k][in]=é")).toEqual([1]);
    expect(await api.ids("t/rows?filter[v][in]=語&filter[v][in]=é")).toEqual([1]);
    expect(await api.ids("t/rows?filter[v][ne]=語")).toEqual([1, 2]);
    expectRefused(await api.get("t/rows?filter[v][lt]=語"), "filter[v][lt]");
    expect((await api.get("語/rows")).status).toBe(404);
  });

  test("opens in an encoding of several bytes", async () => {
    expect(await (await open("EUC_KR", ["x", "한"])).ids("t/rows?q=한")).toEqual([2]);
  });

  test("is cut between characters, and guarded in an export, as SQL_ASCII", async () => {
    const api = await open("SQL_ASCII", ["a語😀é", "語é", "＝1\n2"]);
    const { data, meta } = await api.page("t/rows?truncate=3");
    expect(data.map(({ v }) => v)).toEqual(["a語😀", "語é", "＝1\n"]);
    expect(meta.truncated.map(({ row }) => row)).toEqual([0, 2]);
    expect(await api.page("t/export")).toContain("'＝1");
  });
});

describe("json that jsonb could not hold", () => {
  const values = [
    String.raw`"\ud83d"`,
    String.raw`"\ude00"`,
    String.raw`"\u0000"`,
    '"😀"',
    String.raw`"\ud83d\ude00"`,
  ];
  const db = withDatabase(
    postgres,
    `CREATE TABLE t (id serial PRIMARY KEY, v json); INSERT INTO t (v) VALUES ${values.map((v) => `('${v}')`)}`,
  );

  test("finds itself", async () => {
    const found = values.map((value) => db.ids(`t/rows?filter[v]=${encodeURIComponent(value)}`));
    expect(await Promise.all(found)).toEqual([[1], [2], [3], [4, 5], [4, 5]]);
  });
});
