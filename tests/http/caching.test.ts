import { expect, test } from "vitest";
import { toResponse } from "@/lib/http/response/reply";
import { withDatabase } from "../support/api";
import { sqlite } from "../support/databases";

const db = withDatabase(
  sqlite,
  `CREATE TABLE t (id integer PRIMARY KEY, name text); INSERT INTO t SELECT n, 'name ' || n FROM ${sqlite.series(500)}`,
);

test("an unchanged page is a 304, and a changed one is not", async () => {
  const path = "t/rows?envelope=false&last_id=498";
  const etag = (await db.get(path)).headers.get("etag");
  const again = () => db.get(path, { headers: { "if-none-match": `"other", ${etag}` } });
  expect(await again()).toMatchObject({ status: 304, text: "" });
  await db.exec("UPDATE t SET name = 'new' WHERE id = 500");
  expect((await again()).status).toBe(200);
});

test("a new next page changes the ETag of a bare array", async () => {
  const etag = async () =>
    (await db.get("t/rows?envelope=false&last_id=498&limit=2")).headers.get("etag");
  const before = await etag();
  await db.exec("INSERT INTO t VALUES (501, 'more')");
  expect(await etag()).not.toBe(before);
});

test("HEAD has the headers of GET", async () => {
  const [head, get] = [await db.get("t/rows", { method: "HEAD" }), await db.get("t/rows")];
  expect(head.text).toBe("");
  expect([...head.headers]).toEqual([...get.headers]);
});

test("HEAD stops a stream that nobody will read", async () => {
  let cancelled = false;
  const stream = new ReadableStream({ cancel: () => void (cancelled = true) });
  const head = await toResponse(
    new Response(stream),
    new Request("http://rowseek.test", { method: "HEAD" }),
  );
  expect([head.body, cancelled]).toEqual([null, true]);
});
