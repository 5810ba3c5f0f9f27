import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { z } from "zod";
import { configSchema } from "@/lib/config/schema";
import { PARAMETERS } from "@/lib/http/request/parameters";
import { expectRefused, withDatabase } from "../support/api";
import { sqlite } from "../support/databases";

const db = withDatabase(
  sqlite,
  `CREATE TABLE t (id integer PRIMARY KEY); INSERT INTO t SELECT n FROM ${sqlite.series(25)}`,
);

test("config.schema.json is what the config's own schema gives", () => {
  expect(JSON.parse(readFileSync("config.schema.json", "utf8"))).toEqual(
    z.toJSONSchema(configSchema),
  );
});

test.each([
  [{ limit: 0 }, "limit"],
  [{ limit: 2000 }, "limit"],
  [{ maxPage: 3 }, "maxPage"],
  [{ paramNames: { size: "n" } }, "paramNames.size"],
  [{ paramNames: { cursor: "page" } }, "paramNames.cursor"],
  [{ paramNames: { limit: "format" } }, "paramNames.limit"],
  [{ paramNames: { limit: "a b" } }, "paramNames.limit"],
  [{ headerNames: { link: "Content-Type" } }, "headerNames.link"],
  [{ headerNames: { "total-count": "Total-Pages" } }, "headerNames.total-count"],
  [{ headerNames: { link: true } }, "headerNames.link"],
  [{ tables: { nope: {} } }, "tables.nope"],
  [{ tables: { t: { sort: "nope" } } }, "tables.t.sort"],
])("%j is refused by its key", async (config, option) => {
  await expect(db.configure(config)).rejects.toMatchObject({ option });
});

// A config may have taken one of these names before the parameter existed.
const NEWER_THAN_CONFIGS = [
  "q_accents",
  "labels",
  "budget_ms",
  "patient",
  "own_order",
  "sql",
  "key",
  "follow",
  "wait",
];

test("no parameter can be given the name of another", async () => {
  // A config may take a `page[…]` name for its own.
  for (const name of Object.keys(PARAMETERS))
    if (!/^(limit$|page\[)/.test(name) && !NEWER_THAN_CONFIGS.includes(name))
      await expect(db.configure({ paramNames: { limit: name } }), name).rejects.toMatchObject({
        option: "paramNames.limit",
      });
});

test.each(NEWER_THAN_CONFIGS)("a config that calls limit %s keeps the name", async (name) => {
  await db.configure({ paramNames: { limit: name } });
  expect((await db.get(`t/rows?${name}=2`)).headers.get("page-limit")).toBe("2");
});

test("renamed parameters are read, written in links, and named in errors", async () => {
  await db.configure({ paramNames: { limit: "per_page", cursor: "page", page: "p" } });
  expect(await db.walkIds("t/rows?per_page=4")).toEqual(
    await db.oracle("SELECT id FROM t ORDER BY id"),
  );
  expect((await db.page("t/rows?per_page=4")).links.next).toMatch(/\?per_page=4&page=ey/);
  expect((await db.page("t/rows?limit=4&p=2")).links.next).toMatch(/\?limit=4&p=3$/);
  expectRefused(await db.get("t/rows?per_page=x"), "per_page");
  expectRefused(await db.get("t/rows?per_page=1&limit=2"), "limit");
  expectRefused(await db.get("t/export?page=x"), "page");
});

test("headers are renamed and dropped", async () => {
  await db.configure({ headerNames: { "total-count": "X-Total", "page-limit": false } });
  const { headers } = await db.get("t/rows?limit=10&include_total=true");
  expect(
    ["x-total", "total-count", "page-limit", "total-pages"].map((name) => headers.get(name)),
  ).toEqual(["25", null, null, "3"]);
});

test("past maxPages a number is refused, and a walk goes on by cursor", async () => {
  await db.configure({ maxPages: 2 });
  expectRefused(await db.get("t/rows?limit=5&page=3"), "page");
  expect(await db.walk("t/rows?limit=5&page=1")).toHaveLength(25);
});
