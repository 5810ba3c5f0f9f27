import { describe, expect, test } from "vitest";
import { withDatabase } from "../support/api";
import { databases } from "../support/databases";

const EDGI = "/compat/web-monitoring/api/v0";
const CRATES = "/compat/crates-io/api/v1/crates";

// These are not the sample's tables: types differ, and columns are missing or extra.
describe.each(databases)("$name", (database) => {
  const db = withDatabase(
    database,
    `
    CREATE TABLE pages (uuid text PRIMARY KEY, url text, title text, active boolean, updated_at timestamp, secret text);
    INSERT INTO pages VALUES ('p1', 'https://a.gov/x_1', 'A', true, '2030-01-01 00:00:00', 's'),
      ('p2', 'https://a.gov/xy1', 'B', false, '2030-01-03 00:00:00', 's'), ('p3', 'https://b.gov/?[', NULL, true, '2030-01-02 00:00:00', 's');
    CREATE TABLE versions (uuid text PRIMARY KEY, page_uuid text, capture_time timestamp, body_hash text, content_length bigint, different boolean);
    INSERT INTO versions SELECT 'v' || n, 'p' || (n % 2 + 1), ${database.timestamp("'2030-01-0' || (n % 5 + 1) || ' 10:00:00.123456'")}, 'h' || (n % 3), n, n % 2 = 0 FROM ${database.series(23)};
    CREATE TABLE crates (id bigint PRIMARY KEY, name text, description text, max_version text, downloads bigint, recent_downloads bigint, created_at timestamp, updated_at timestamp);
    INSERT INTO crates SELECT n, 'crate' || (100 + n * 7 % 23), 'uses zip-lib well', '1.0.0', n % 4, nullif(n % 3, 0), '2030-01-01 00:00:00', '2030-01-01 00:00:00' FROM ${database.series(22)};
    INSERT INTO crates VALUES (23, 'Zip_Lib', 'the zip-lib', '2.0.0', 0, 0, '2029-01-01 00:00:00', '2031-01-01 00:00:00')`,
  );

  describe("web-monitoring", () => {
    const walk = async (path) => (await db.walk(EDGI + path)).map(({ uuid }) => uuid);

    test.each([
      ["/versions?chunk_size=4", "versions ORDER BY capture_time, uuid"],
      ["/versions?chunk_size=4&chunk=0&different=False", "versions ORDER BY capture_time, uuid"],
      [
        "/versions?chunk_size=0&sort=body_hash:desc,capture_time:asc",
        "versions ORDER BY body_hash DESC, capture_time, uuid",
      ],
      [
        "/versions?capture_time=2030-01-02T10:00:00.123456Z..2030-01-03T10:00:00.123456Z",
        "versions WHERE capture_time > '2030-01-02' AND capture_time < '2030-01-04' ORDER BY capture_time, uuid",
      ],
      [
        "/versions?capture_time=..2030-01-02T00:00:00Z&hash=h2",
        "versions WHERE capture_time < '2030-01-02' AND body_hash = 'h2' ORDER BY uuid",
      ],
      [
        "/pages/p2/versions?chunk_size=5",
        "versions WHERE page_uuid = 'p2' ORDER BY capture_time, uuid",
      ],
      ["/pages?chunk_size=2&include_versions=False", "pages ORDER BY updated_at DESC"],
      ["/pages?active=True", "pages WHERE active ORDER BY updated_at DESC"],
      ["/pages?url=*a.gov/x_*", "pages WHERE uuid = 'p1'"],
      ["/pages?url=*/%3F[", "pages WHERE uuid = 'p3'"],
    ])("%s", async (path, sql) => {
      const expected = await db.oracle(`SELECT uuid AS id FROM ${sql}`);
      expect(expected).not.toEqual([]);
      expect(await walk(path)).toEqual(expected);
    });

    test("rows keep the original's types, and totals come on request", async () => {
      const { data, meta } = await db.page(`${EDGI}/versions?chunk_size=1&include_total=t`);
      expect(data).toEqual([
        {
          uuid: "v10",
          page_uuid: "p1",
          capture_time: "2030-01-01T10:00:00.123456Z",
          body_hash: "h1",
          content_length: 10,
          different: true,
        },
      ]);
      expect(meta).toEqual({ total_results: 23 });
      expect((await db.page(`${EDGI}/pages`)).meta).toEqual({});
    });

    test.each([
      ["/pages?tags[]=x", 400, "tags[]"],
      ["/versions?chunk=abc", 400, "chunk"],
      ["/versions?limit=3", 400, "limit"],
      ["/versions?capture_time=x..y", 400, "capture_time"],
      ["/pages/p9/versions", 404, "uuid"],
    ])("%s is refused", async (path, status, word) => {
      expect(await db.get(EDGI + path)).toMatchObject({
        status,
        body: { errors: [{ status, title: expect.stringContaining(word) }] },
      });
    });
  });

  describe("crates.io", () => {
    async function walk(search) {
      const ids = [];
      for (let link = search; link;) {
        const { crates, meta } = await db.page(CRATES + link);
        ids.push(...crates.map(({ id }) => id));
        link = meta.next_page;
      }
      return ids;
    }
    const oracle = async (sql) => (await db.oracle(`SELECT id FROM crates ${sql}`)).map(Number);

    test.each([
      ["?per_page=4", "ORDER BY name"],
      ["?page=1", "ORDER BY name"],
      ["?sort=downloads", "ORDER BY downloads DESC, id DESC"],
      ["?sort=recent-downloads", "ORDER BY recent_downloads DESC NULLS LAST, id DESC"],
      ["?sort=new", "ORDER BY created_at DESC, id DESC"],
      ["?sort=recent-updates", "ORDER BY updated_at DESC, id DESC"],
      ["?letter=z", "WHERE id = 23"],
      ["?ids[]=crate107&ids[]=crate114", "WHERE id < 3 ORDER BY name"],
      ["?q=well%2Buses&sort=downloads", "WHERE id < 23 ORDER BY downloads DESC, id DESC"],
      ["?q=ZIP-lib", "ORDER BY id = 23 DESC, id"],
      ["?q=zip-lib&sort=alphabetical", "ORDER BY id = 23 DESC, name"],
    ])("%s", async (search, sql) => expect(await walk(search)).toEqual(await oracle(sql)));

    test("a walk counts once, and only numbered pages have a previous one", async () => {
      const first = await db.page(`${CRATES}?letter=c`);
      const second = await db.page(CRATES + first.meta.next_page);
      expect(second.meta).toEqual({
        total: 22,
        prev_page: null,
        next_page: expect.stringMatching(/^\?letter=c&seek=/),
      });
      expect(
        db.statements.filter(({ statement }) => /count\(\*\)/.test(statement.sql)),
      ).toHaveLength(1);
      expect((await db.page(`${CRATES}?page=2`)).meta).toEqual({
        total: 23,
        prev_page: "?page=1",
        next_page: "?page=3",
      });
    });

    test.each(["per_page=101", "page=201", "page=1&seek=x", "seek=x", "sort=x", "category=x"])(
      "%s is refused",
      async (search) => {
        expect(await db.get(`${CRATES}?${search}`)).toMatchObject({
          status: 400,
          body: { errors: [{ detail: expect.stringContaining(search.split("=")[0]) }] },
        });
      },
    );
  });

  test("a style is not served without its table", async () => {
    await db.configure({ tables: { crates: { hidden: true }, versions: { hidden: true } } });
    for (const path of [
      CRATES,
      "/compat/crates-io/index/config.json",
      `${EDGI}/versions`,
      `${EDGI}/pages/p1/versions`,
    ])
      expect((await db.get(path)).status, path).toBe(404);
  });
});
