import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { expectRefused, withDatabase } from "../support/api";
import { engines } from "../support/engines";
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
  TARGETS.flatMap((target) => engines.map((engine) => ({ ...target, engine, on: engine.name }))),
)("$name over $on", ({ kind, live, engine }) => {
  const db = withDatabase(engine, SCHEMA);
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

  if (live) return;

  test("an engine that is down, slow or wrong gives a 503 or 504 that names no secret", async () => {
    await serve({ search: { url: standIn.url.replace("//", "//user:hunter2@") } });
    const { links } = await db.page("t/rows?q=red&limit=2");
    expect(standIn.requests.at(-1).headers.authorization).toBe(`Basic ${btoa("user:hunter2")}`);
    db.source.settings.queryTimeoutMs = 500;
    for (const [status, interfere] of [
      [503, (response) => response.destroy()],
      [503, (response) => response.writeHead(500).end("<html>")],
      [503, (response) => response.end("{}")],
      [503, (response) => response.end("null")],
      [503, (response) => response.writeHead(302, { location: standIn.url }).end()],
      [504, () => {}],
    ]) {
      standIn.interfere = interfere;
      const response = await db.get(links.next);
      expect(response.status, response.text).toBe(status);
      expect(response.text).not.toMatch(/hunter2|127\.0/);
    }
    standIn.interfere = null;
    db.source.settings.queryTimeoutMs = 15_000;
    expect(await db.ids(links.next)).toHaveLength(2);
  });
});
