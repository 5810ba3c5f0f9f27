import { afterAll, beforeAll, expect, test } from "vitest";
import { sql } from "@/lib/db/sql/fragments";
import { openApi } from "../../support/api";
import { queryAt, startPostgres } from "../../support/postgres-server";

const COLUMNS = "id integer NOT NULL, at timestamptz NOT NULL, status integer";
const ROWS = 60_000;
const clusters = [];
let api;
const at = (i, sql) => queryAt(`${clusters[i].url}/postgres`, sql);

beforeAll(async () => {
  for (let i = 0; i < 3; i++) clusters.push(await startPostgres());
  await at(
    0,
    `CREATE EXTENSION postgres_fdw; CREATE TABLE events (${COLUMNS}) PARTITION BY LIST ((id % 2))`,
  );
  for (const i of [1, 2]) {
    await at(
      i,
      `CREATE TABLE stored (${COLUMNS}, PRIMARY KEY (id));
      INSERT INTO stored SELECT n, timestamptz '2030-01-01Z' + n * 7 % 5000 * interval '1 microsecond', nullif(n % 7, 0)
        FROM generate_series(${i}, ${ROWS}, 2) n;
      CREATE INDEX ON stored (at, id); CREATE INDEX ON stored (status, id); ANALYZE stored`,
    );
    await at(
      0,
      `CREATE SERVER shard${i} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '127.0.0.1', port '${clusters[i].port}', dbname 'postgres', async_capable 'true');
      CREATE USER MAPPING FOR postgres SERVER shard${i} OPTIONS (password 's3cret-word');
      CREATE FOREIGN TABLE events${i} PARTITION OF events FOR VALUES IN (${i % 2}) SERVER shard${i} OPTIONS (table_name 'stored')`,
    );
  }
  api = await openApi(`${clusters[0].url}/postgres`);
  Object.assign(api.served.settings, { maxLimit: 10_000, tables: { events: { key: "id" } } });
});

afterAll(async () => {
  await api.close();
  for (const cluster of clusters.reverse()) await cluster.stop();
});

const ORDERS = [
  ["id", "id"],
  ["-at", "at DESC, id DESC"],
  ["status", "status, id"],
];

test.each([...ORDERS, ["-status,at", "status DESC, at, id"]])(
  "sort=%s walks every row once",
  async (sort, order) => {
    const rows = await api.walkBothWays(`events/rows?sort=${sort}&fields=id&limit=7001`);
    expect(rows).toEqual(await at(0, `SELECT id FROM events ORDER BY ${order}`));
  },
);

test.each(ORDERS)(
  "with sort=%s, each shard is asked for its range in order, and sends a page or so",
  async (sort) => {
    const { links } = await api.page(`events/rows?sort=${sort}&skip=40000`);
    api.statements.length = 0;
    expect((await api.page(links.next)).meta.paging).toBe("keyset");
    const [{ statement, options }] = api.statements;
    const [found] = await api.run(
      sql`EXPLAIN (ANALYZE, VERBOSE, FORMAT JSON) ${statement}`,
      options,
    );
    const nodes = (node) => [node, ...(node.Plans ?? []).flatMap(nodes)];
    const scans = nodes(found["QUERY PLAN"][0].Plan).filter(
      (node) => node["Remote SQL"] && node["Actual Loops"] > 0,
    );
    expect(scans.length).toBeGreaterThanOrEqual(2);
    for (const scan of scans) {
      expect(scan["Remote SQL"]).toMatch(/ WHERE .* ORDER BY /);
      expect(scan.Filter).toBeUndefined();
      expect(scan["Actual Rows"]).toBeLessThanOrEqual(103);
    }
  },
);

test("counts and landmarks span the shards", async () => {
  expect((await api.page("events/count")).data.count).toBe(ROWS);
  const landmarks = await api.page("events/landmarks?stride=25000");
  expect(await api.ids(`events/rows?limit=1&cursor=${landmarks[2].cursor}`)).toEqual([50_001]);
});

test("a stopped shard is an error, never a short page", async () => {
  const { links } = await api.page("events/rows?limit=3");
  await clusters[2].halt();
  for (const path of [links.next, links.next, "events/count", "events/export"]) {
    const { status, text } = await api.get(path);
    expect(status, text).toBe(503);
  }
  await clusters[2].resume();
  expect(await api.ids(links.next)).toEqual([4, 5, 6]);
});
