import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { expectRefused, withDatabase } from "../support/api";
import { databases } from "../support/databases";
import { loadIndex, startStandIn } from "../support/search-engines";

const DOCUMENTS = Array.from({ length: 90 }, (_, i) => ({
  id: i + 1,
  title: `${"red ".repeat(i % 4)}${i % 3 ? "grey" : "blue"} door`,
  secret: "zebra",
}));
const SCHEMA = `CREATE TABLE t (id integer PRIMARY KEY, title text, secret text)`;
const FILL = `DELETE FROM t; INSERT INTO t VALUES ${DOCUMENTS.map(({ id, title }) => `(${id}, '${title}', 'zebra')`)}`;

/** ROWSEEK_TEST_MEILISEARCH and its like add a real server, with no authentication, to the stand-ins. */
const TARGETS = ["elasticsearch", "opensearch", "meilisearch"].flatMap((kind) => {
  const live = process.env[`ROWSEEK_TEST_${kind.toUpperCase()}`];
  return [
    ...(kind === "opensearch" ? [] : [{ kind, name: `${kind} stand-in` }]),
    ...(live ? [{ kind, name: kind, live }] : []),
  ];
});

describe.each(
  TARGETS.flatMap((target) =>
    databases.map((database) => ({ ...target, database, on: database.name })),
  ),
)("$name over $on", ({ kind, live, database }) => {
  const db = withDatabase(database, SCHEMA);
  let standIn;
  beforeAll(async () => {
    standIn = live ? null : await startStandIn(kind);
    return standIn?.stop;
  });
  beforeEach(async () => {
    if (standIn) Object.assign(standIn, { interfere: null, requests: [] });
    await db.exec(FILL);
  });

  async function serve({ table, search, documents = DOCUMENTS, ...options } = {}) {
    const index = await loadIndex(kind, live ?? standIn.url, documents, options);
    if (live) onTestFinished(index.drop);
    await db.configure({ tables: { t: { ...table, search: { ...index.config, ...search } } } });
    return index;
  }

  test("a walk gives the engine's hits in its order, with the table's values", async () => {
    const ids = await (await serve()).ranking("red");
    expect(ids).toHaveLength(67);
    await db.exec("UPDATE t SET secret = 'new'");
    for (const limit of [1, 7, 67])
      expect(await db.walkIds(`t/rows?q=red&limit=${limit}`)).toEqual(ids);
    const { body, headers } = await db.get(
      "t/rows?q=red&limit=5&page=2&include_total=true&fields=id,secret",
    );
    expect(body.data).toEqual(ids.slice(5, 10).map((id) => ({ id, secret: "new" })));
    expect([headers.get("total-count"), headers.get("link")]).toEqual([
      "67",
      expect.stringContaining(`<${body.links.next}>; rel="next"`),
    ]);
    expect((await db.page("t/count?q=red")).data).toMatchObject({
      count: 67,
      exact: true,
      method: "engine",
    });
    expect((await db.page("t/export?q=red&format=ndjson")).map(({ id }) => id)).toEqual(ids);
    expect(await db.page("t/export?q=red&fields=id&bom=false")).toBe(
      `id\r\n${ids.join("\r\n")}\r\n`,
    );
    const [, second, third] = await db.page("t/landmarks?q=red&stride=20");
    expect(
      (await db.walk(`t/rows?q=red&limit=6&cursor=${second.cursor}&until=${third.cursor}`)).map(
        ({ id }) => id,
      ),
    ).toEqual(ids.slice(20, 40));
  });

  test("hits whose rows are gone are dropped, even whole pages of them", async () => {
    const ids = await (
      await serve({ documents: [...DOCUMENTS, { id: 3e12, title: "red" }] })
    ).ranking("red");
    const gone = [3e12, ...ids.slice(0, 2), ...ids.slice(5, 40), ...ids.slice(-4)];
    await db.exec(`DELETE FROM t WHERE id IN (${gone})`);
    const left = ids.filter((id) => !gone.includes(id));
    expect(await db.walkIds("t/rows?q=red&limit=3")).toEqual(left);
    expect((await db.page(`t/rows?q=red&limit=${left.length}`)).links).toMatchObject({
      prev: null,
      next: null,
    });
  });

  test("the result window ends a walk by offset, and the answer says so", async () => {
    const ids = await (await serve({ window: 30, idType: "text" })).ranking("red");
    expect(await db.walkIds("t/rows?q=red&limit=7")).toEqual(ids.slice(0, 30));
    const { meta } = await db.page("t/rows?q=red&include_total=true");
    expect(meta).toMatchObject({
      paging: "offset",
      search: { cut_off: true },
      ...(kind === "meilisearch" ? { total_at_least: 30 } : { total: 67 }),
    });
    expectRefused(await db.get("t/export?q=red"), "q");
  });

  if (kind !== "meilisearch")
    test("search_after passes the result window", async () => {
      await serve({ window: 10 });
      expect(new Set(await db.walkIds("t/rows?q=red&limit=25")).size).toBe(67);
      expect((await db.page("t/count?q=red&up_to=20")).data).toMatchObject({
        count: 20,
        exact: false,
        at_least: true,
      });
    });

  test("what cannot go with the engine is refused by name", async () => {
    await serve();
    for (const parameter of ["sort", "filter[id]", "start", "percent", "last_id"])
      expectRefused(
        await db.get(`t/rows?q=red&${parameter}=${parameter === "sort" ? "id" : 5}`),
        parameter,
      );
    expectRefused(await db.get("t/facets?q=red&column=title"), "q");
    expect(await db.ids("t/rows?sort=-id&limit=1")).toEqual([90]);
  });

  test("what is typed is only text, and hidden columns are not searched", async () => {
    await serve({ table: { hiddenColumns: ["secret"] } });
    for (const text of ["zebra", "blue OR grey", "*", '"', "secret:zebra", "\\"])
      expect(await db.ids(`t/rows?q=${encodeURIComponent(text)}`), text).toEqual([]);
    expect(await db.ids(`t/rows?q=${encodeURIComponent('-blue "door')}`)).toHaveLength(30);
    await expect(
      serve({ table: { hiddenColumns: ["secret"] }, search: { fields: ["secret"] } }),
    ).rejects.toThrow(/search\.fields/);
  });

  test("the key may lie inside an object", async () => {
    const documents = DOCUMENTS.map(({ id, title }) => ({ id: id + 1000, title, row: { id } }));
    await serve({
      documents,
      search: { keyField: "row.id" },
      types: { "row.id": { type: "long" } },
    });
    expect((await db.walkIds("t/rows?q=blue&limit=7")).sort((a, b) => a - b)).toEqual(
      await db.oracle("SELECT id FROM t WHERE title LIKE '%blue%' ORDER BY id"),
    );
  });

  if (kind === "meilisearch")
    test("visible columns that the index does not search are left out of a search", async () => {
      await db.exec("ALTER TABLE t ADD COLUMN remark text");
      onTestFinished(() => db.exec("ALTER TABLE t DROP COLUMN remark"));
      await serve({ table: { hiddenColumns: ["secret"] }, searchable: ["title", "secret"] });
      expect(await db.ids("t/rows?q=blue")).toHaveLength(30);
      expect(await db.ids("t/rows?q=zebra")).toEqual([]);
      await serve({ table: { hiddenColumns: ["secret"] }, searchable: ["secret"] });
      expect(await db.ids("t/rows?q=zebra")).toEqual([]);
    });
  else
    test("the engine, and not Rowseek, orders a tiebreaker against `until`", async () => {
      const documents = DOCUMENTS.map((one) => ({ ...one, address: `10.0.0.${one.id}` }));
      await serve({
        documents,
        search: { tiebreaker: "address" },
        types: { address: { type: "ip" } },
      });
      const [, second] = await db.page("t/landmarks?q=door&stride=20");
      const rows = await db.walkBothWays(`t/rows?q=door&limit=7&until=${second.cursor}`);
      expect(rows).toEqual((await db.page("t/rows?q=door&limit=20")).data);
    });

  if (live) return;

  if (kind === "elasticsearch")
    test("a stop word is passed over, and alone finds nothing", async () => {
      await serve();
      expect(await db.ids("t/rows?q=the+blue")).toHaveLength(30);
      expect(await db.ids("t/rows?q=the")).toEqual([]);
      expect((await db.page("t/count?q=the")).data.count).toBe(0);
    });

  test("an engine that is down, slow or wrong says which, and names no secret", async () => {
    await serve({ search: { url: standIn.url.replace("//", "//user:hunter2@") } });
    const { links } = await db.page("t/rows?q=red&limit=2");
    expect(standIn.requests.at(-1).headers.authorization).toBe(`Basic ${btoa("user:hunter2")}`);
    for (const [status, interfere] of [
      [503, (response) => response.destroy()],
      [503, (response) => response.writeHead(500).end("<html>")],
      [503, (response) => response.writeHead(429).end("{}")],
      [422, (response) => response.writeHead(401).end("{}")],
      [422, (response) => response.end("{}")],
      [422, (response) => response.end("null")],
      [503, (response) => response.writeHead(302, { location: standIn.url }).end()],
      [504, () => {}],
    ]) {
      standIn.interfere = interfere;
      // Only the engine that never answers gets little time, since a busy machine could make any answer late.
      if (status === 504) db.served.settings.queryTimeoutMs = 500;
      const response = await db.get(links.next);
      expect(response.status, response.text).toBe(status);
      expect(response.text).not.toMatch(/hunter2|127\.0/);
    }
    standIn.interfere = null;
    db.served.settings.queryTimeoutMs = 15_000;
    expect(await db.ids(links.next)).toHaveLength(2);
  });
});
