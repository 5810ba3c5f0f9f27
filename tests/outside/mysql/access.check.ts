import { sqltag as sql } from "@prisma/client/runtime/client";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { generate } from "selfsigned";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { getPage } from "@/lib/library/server";
import { openApi } from "../../support/api";
import { mysql } from "../../support/databases";
import { expectAway, ROWS } from "../../support/faults";
import { AWKWARD, isMariaDb, queryAt, startMysql } from "../../support/mysql-server";
import { freePort } from "../../support/ports";
import { expectFailure, idsFrom, serve, upTo } from "../../support/served";

// This server has the default `sql_mode`, in which double quotes make a string and a backslash escapes.
const folder = mkdtempSync(`${tmpdir()}/rowseek-tls-`);
let server, root, reader, ca, otherCa;

const SHOP = `CREATE TABLE t (id integer AUTO_INCREMENT PRIMARY KEY, at timestamp(6) NULL, doc json, \`a"\`\`b\` text);
  INSERT INTO t SELECT n, '2031-05-06 01:00:00.000001', '{"\\\\u00e9": 1}', 'back\\\\slash' FROM ${mysql.series(30)};
  CREATE TABLE staff (id integer PRIMARY KEY, boss integer, salary integer, KEY by_salary (salary), FOREIGN KEY (boss) REFERENCES t (id));
  INSERT INTO staff VALUES (1, 2, 99);
  CREATE VIEW v AS SELECT id, doc FROM t`;

beforeAll(async () => {
  const write = (name, text) => (writeFileSync(`${folder}/${name}`, text), `${folder}/${name}`);
  const make = (altNames) =>
    generate([{ name: "commonName", value: `server ${altNames.length}` }], {
      algorithm: "sha256",
      extensions: [
        { name: "basicConstraints", cA: true },
        { name: "subjectAltName", altNames },
      ],
    });
  const own = await make([{ type: 7, ip: "127.0.0.1" }]);
  ca = write("ca.pem", own.cert);
  otherCa = write(
    "other.pem",
    (
      await make([
        { type: 2, value: "a.example" },
        { type: 2, value: "b.example" },
      ])
    ).cert,
  );
  server = await startMysql({
    settings: [...AWKWARD, `ssl-cert=${ca}`, `ssl-key=${write("key.pem", own.private)}`],
  });
  await queryAt(
    server.url,
    `CREATE DATABASE shop; USE shop; ${SHOP}; CREATE DATABASE lagging; USE lagging; ${SHOP};
    DELETE FROM t WHERE id > 25;
    CREATE USER reader@localhost IDENTIFIED BY 's3cret'; GRANT SELECT ON shop.* TO reader@localhost;
    CREATE USER narrow@localhost IDENTIFIED BY 's3cret'; GRANT SELECT (id, boss) ON shop.staff TO narrow@localhost;
    CREATE USER secure@localhost IDENTIFIED BY 's3cret' REQUIRE SSL; GRANT SELECT ON shop.* TO secure@localhost`,
  );
  root = `${server.url}/shop`;
  reader = as("reader");
});
afterAll(() => server.stop().finally(() => rmSync(folder, { recursive: true })));

const as = (user, options = "") =>
  `mariadb://${user}:s3cret@127.0.0.1:${server.port}/shop?${options}`;
async function open(url) {
  const api = await openApi(url);
  onTestFinished(() => api.close());
  return api;
}
const typed = (text) => `/api/sql/rows?sql=${encodeURIComponent(text)}`;
const FIRST = { id: 1, at: "2031-05-06T01:00:00.000001Z", doc: { é: 1 }, 'a"`b': "back\\slash" };

test("a user with only SELECT has the whole product, in the URL's database alone", async () => {
  const api = await open(reader);
  expect((await api.page("/api/tables")).data.map(({ name }) => name)).toEqual(["staff", "t", "v"]);
  expect((await api.page(`t/rows?filter["a""%60b"]=back%5Cslash&filter[doc.é]=1`)).data[0]).toEqual(
    FIRST,
  );
  expect((await api.page("v/rows")).data[0]).toEqual({ id: 1, doc: { é: 1 } });
  expect((await api.page("staff/rows?fields=boss.at")).data).toEqual([{ "boss.at": FIRST.at }]);
  expect((await api.page("t")).data.referenced_by).toHaveLength(1);
  expect((await api.page("t/definition")).data.sql).toMatch(/^CREATE TABLE/);
  expect((await api.page("t/landmarks?stride=10")).at(-1).count).toBe(30);
  expect((await api.page("t/rows?follow=true")).meta.follow_warning).toMatch(/commit a lower id/);
  const all = await open(root);
  for (const name of ["mysql.user", "lagging.t", "T"])
    expect((await all.get(`${name}/rows`)).status).toBe(404);
});

test("a URL with no database serves all but the server's own", async () => {
  const api = await open(server.url);
  expect((await api.page("/api/tables")).data.map(({ name }) => name.split(".")[0])).toEqual([
    ...Array(3).fill("lagging"),
    ...Array(3).fill("shop"),
  ]);
  expect(await api.ids("shop.t/rows")).toEqual(upTo(30));
  expect((await api.get("mysql.user/rows")).status).toBe(404);
});

test("a user with only some columns learns nothing of the others", async () => {
  const api = await open(as("narrow"));
  expect((await api.page("staff/rows")).data).toEqual([{ id: 1, boss: 2 }]);
  expect(
    JSON.stringify([await api.page("staff"), await api.page("staff/definition")]),
  ).not.toContain("salary");
});

test("typed SQL is read as the server reads it, and leaves nothing behind", async () => {
  const api = await open(`${root}?connection_limit=1`);
  api.served.settings.allowSql = true;
  const text = `SELECT "it's \\" ;" AS a, 'x\\';' AS \`b"\`, 1--1 AS c, id, id # ; why\nFROM t ORDER BY id DESC LIMIT 1;`;
  expect((await api.page(typed(text))).data).toEqual([
    { a: `it's " ;`, 'b"': "x';", c: 2, id: 30, id_2: 30 },
  ]);
  await api.page(typed("SELECT get_lock('mine', 0) AS held, @left := 5 AS kept"));
  await expect
    .poll(async () => (await queryAt(root, "SELECT is_free_lock('mine') AS free"))[0].free)
    .toBe(1);
  expect((await api.page(typed("SELECT @left AS kept"))).data).toEqual([{ kept: null }]);

  await queryAt(
    root,
    "CREATE FUNCTION wipe() RETURNS integer DETERMINISTIC BEGIN DELETE FROM staff; RETURN 1; END",
  );
  for (const bad of [
    "SELECT wipe()",
    `SELECT 1 INTO OUTFILE '${folder}/out'`,
    "SELECT 1 /*! , 2 */",
  ])
    expect((await api.get(typed(bad))).body, bad).toMatchObject({ status: 400, parameter: "sql" });
  expect(await api.ids("staff/rows")).toEqual([1]);
  expect((await api.get(typed("SELECT id\nFROM t WHERE id = = 1"))).body.position).toBe(29);
});

test("typed SQL may end WITH ROLLUP", async () => {
  const api = await open(root);
  api.served.settings.allowSql = true;
  const text = "SELECT id % 2 AS odd, count(*) AS n FROM t GROUP BY odd WITH ROLLUP";
  expect((await api.page(`${typed(text)}&sort=-n,odd`)).data).toEqual([
    { odd: null, n: 30 },
    { odd: 0, n: 15 },
    { odd: 1, n: 15 },
  ]);
});

test("the library leaves its host's session as it was, and sees new rows", async () => {
  const prisma = await mysql.prismaClient(root.replace("shop", "lagging"), { connections: 1 });
  onTestFinished(() => prisma.$disconnect());
  const session = () =>
    prisma.$queryRawUnsafe(
      "SELECT @@time_zone AS a, @@sql_mode AS b, @@max_sort_length AS c, @@sort_buffer_size AS d, @@lock_wait_timeout AS e",
    );
  const before = await session();
  // With autocommit off, this leaves the connection in a snapshot.
  await prisma.$queryRawUnsafe("SELECT id FROM staff");
  await queryAt(root, "INSERT INTO lagging.staff VALUES (2, 3, 4)");
  expect((await getPage(prisma, "staff")).data).toHaveLength(2);
  expect((await getPage(prisma, "t")).data[0]).toEqual(FIRST);
  expect((await getPage(prisma, sql`SELECT at, "s" AS s FROM t WHERE id = ${1}`)).data).toEqual([
    { at: FIRST.at.slice(0, -1), s: "s" },
  ]);
  expect(await session()).toEqual(before);
  await prisma.$executeRawUnsafe("DELETE FROM staff WHERE id = 0");
});

test("TLS options work, or are refused by name", async () => {
  const working = [
    "",
    "ssl-mode=REQUIRED",
    "sslaccept=accept_invalid_certs",
    `ssl-ca=${ca}`,
    `sslcert=${ca}&sslaccept=strict`,
  ];
  for (const options of working)
    expect(await (await open(as("secure", options))).ids("staff/rows"), options).toEqual([1]);
  const otherName = (mode) =>
    as("secure", `ssl-mode=${mode}&ssl-ca=${ca}`).replace("127.0.0.1", "localhost");
  expect(await (await open(otherName("VERIFY_CA"))).ids("staff/rows")).toEqual([1]);
  for (const [url, message] of [
    [otherName("VERIFY_IDENTITY"), /altnames|certificate/],
    [as("secure", `ssl-ca=${otherCa}`), /certificate/i],
    [as("secure", "ssl=true"), /certificate/i],
    [as("secure", "ssl-mode=DISABLED"), /Access denied|needs TLS/],
    [as("secure", "ssl-crl=x"), /ssl-crl/],
    [as("secure", "ssl-mode=maybe"), /ssl-mode/],
    [as("secure", "ssl-ca=/absent"), /ssl-ca.*no such file/],
    [as("secure", `ssl-ca=${ca}&ssl-mode=REQUIRED`), /does not verify/],
  ])
    await expect(openApi(url), url).rejects.toThrow(message);
  if (!isMariaDb) return;
  const plain = await mysql.create();
  onTestFinished(() => plain.drop());
  await expect(openApi(`${plain.url}?ssl-mode=REQUIRED`)).rejects.toThrow(/ssl/i);
});

test("the command says in one line why it cannot connect, and fails", async () => {
  for (const [url, message] of [
    [`mysql://u:s3cret@127.0.0.1:${await freePort()}/x`, /connection was refused/],
    ["mysql://u:s3cret/x#@127.0.0.1/x", /Percent-encode/],
    [reader.replace("s3cret", "s3cret-but-wrong"), /Access denied/],
    [`${server.url}/absent`, /Unknown database 'absent'/],
  ])
    await expectFailure([url], message);
});

test("a replica takes the slow work, and the primary the rest", async () => {
  const { url, json } = await serve([root, "--replica", await replicaOf()]);
  expect(await idsFrom(url + ROWS)).toEqual(upTo(30));
  expect((await json("/api/tables/t/count")).data.count).toBe(25);
});

/** Starts a second server, with the same database but five rows fewer. */
async function replicaOf() {
  const replica = await startMysql();
  onTestFinished(() => replica.stop());
  await queryAt(
    replica.url,
    `CREATE DATABASE shop; USE shop; ${SHOP}; DELETE FROM t WHERE id > 25`,
  );
  return `${replica.url}/shop`;
}

test("the server restarts in the middle of a walk", async () => {
  const served = await serve([reader]);
  const { next } = (await served.json(ROWS)).links;
  await server.halt();
  await expectAway(next, /not answering/);
  await server.resume();
  expect(await idsFrom(next)).toEqual(upTo(30, 11));
  expect(JSON.stringify(await served.stop())).not.toContain("s3cret");
});
