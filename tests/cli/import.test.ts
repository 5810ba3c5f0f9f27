import { statSync, utimesSync } from "node:fs";
import path from "node:path";
import { afterEach, expect, test } from "vitest";
import { runImport } from "@/lib/cli/import";
import { launch, rowseek, startServer } from "../support/command";
import { withFolder } from "../support/files";

const folder = withFolder();
const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));

const options = () => ({ cwd: folder.path, env: { ROWSEEK_DATA_DIR: "." } });
const importing = (...args) => rowseek(["import", ...args], options());
/** Fills the store before a test's real work. Doing so in this process saves starting the command. */
const imported = (name) =>
  runImport([path.join(folder.path, name)], { dataDir: folder.path }, "none", () => {});
const start = async (...args) => servers[servers.push(await startServer(args, options())) - 1];
const numbers = (rows) =>
  `id,v\n${Array.from({ length: rows }, (_, i) => `${i},${(i * 7919) % 1009}\n`).join("")}`;

test("rowseek FILE serves it in its own order, and later no source serves it too", async () => {
  folder.write("My orders.csv", "id,v\n3,c\n1,a\n3,c\n");
  const first = await start("My orders.csv");
  expect(first.output.stdout).toContain(`${first.url}/tables/My%20orders\n`);
  const server = await start();
  const { data: tables } = await server.json("/api/tables");
  expect(tables.map(({ name }) => name)).toEqual(["My orders"]);
  expect((await server.json("/api/tables/My%20orders/rows")).data.map(({ id }) => id)).toEqual([
    3, 1, 3,
  ]);
  expect((await fetch(`${server.url}/api/tables/_rowseek_imports/rows`)).status).toBe(404);
});

test("an unchanged file is not imported twice, even when it has been touched", async () => {
  const file = folder.write("a.csv", "v\n1\n");
  await importing("a.csv");
  const before = folder.query("SELECT imported_at FROM _rowseek_imports");
  utimesSync(file, 1, 1);
  expect(await importing("a.csv")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("unchanged"),
  });
  expect(folder.query("SELECT imported_at FROM _rowseek_imports")).toEqual(before);
});

test("import replaces a table only with --replace, and serving follows the file", async () => {
  folder.write("a.csv", "v\n03/04/2029\n");
  await importing("a.csv", "--dates", "dmy");
  folder.write("a.csv", "v\n03/05/2029\n");
  expect(await importing("a.csv")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--replace"),
  });
  expect(folder.query("SELECT v FROM a")).toEqual([["2029-04-03"]]);
  await start("a.csv");
  expect(folder.query("SELECT v FROM a")).toEqual([["2029-05-03"]]);
  folder.write("b.csv", "v\n2\n");
  expect((await importing("b.csv", "--table", "A")).code).toBe(1);
  expect((await importing("b.csv", "--table", "A", "--replace")).code).toBe(0);
  expect(folder.query("SELECT v FROM a")).toEqual([[2]]);
});

test("two files with one name never overwrite each other", async () => {
  for (const n of [1, 2, 3]) folder.write(`${n}/a.csv`, `v\n${n}\n`);
  await importing("1/a.csv", "2/a.csv");
  await importing("3/a.csv", "--replace");
  expect(folder.query("SELECT * FROM a, a_2, a_3")).toEqual([[1, 2, 3]]);
});

test("one broken file leaves the others unimported", async () => {
  folder.write("a.csv", "v\n1\n");
  await imported("a.csv");
  folder.write("a.csv", "v\n2\n");
  folder.write("b.csv", "v,w\n1,2\n1,2,3\n");
  expect(await importing("a.csv", "b.csv", "--replace")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/(^|\n)rowseek: Cannot import b\.csv: line 3: .*\n$/),
  });
  expect(folder.query("SELECT v FROM a")).toEqual([[1]]);
});

test("an import that is killed as it writes leaves the store as it was", async () => {
  folder.write("a.csv", "v\n1\n");
  await imported("a.csv");
  const before = folder.query("SELECT * FROM _rowseek_imports");
  folder.write("a.csv", `v\n${`${"x".repeat(200)}\n`.repeat(1_000_000)}`);
  const { child, exited } = launch(["import", "a.csv", "--replace"], options());
  const logged = () => statSync(`${folder.store}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  await expect.poll(logged, { interval: 5, timeout: 60_000 }).toBeGreaterThan(1e6);
  child.kill("SIGKILL");
  expect((await exited).code).toBe(null);
  expect(folder.query("SELECT v FROM a")).toEqual([[1]]);
  expect(folder.query("SELECT * FROM _rowseek_imports")).toEqual(before);
});

test("--index builds indexes up front, and refuses an unknown column", async () => {
  folder.write("a.csv", numbers(100));
  expect((await importing("a.csv", "--index", "nope")).stderr).toContain('--index names "nope"');
  await importing("a.csv", "--index", "v");
  const server = await start();
  for (const sort of ["v", "-v", "v&nulls=last"])
    expect((await server.json(`/api/tables/a/rows?sort=${sort}`)).meta.indexed).toBe(true);
});

test("the first sort builds its index, and a walk across that moment misses nothing", async () => {
  folder.write("a.csv", numbers(40_000));
  const server = await start("a.csv");
  let page = await server.json("/api/tables/a/rows?sort=-v&limit=1000");
  expect(page.meta.indexed).toBe(false);
  const ids = page.data.map(({ id }) => id);
  await expect
    .poll(async () => (await server.json("/api/tables/a")).data)
    .toMatchObject({
      indexing: [],
      indexes: [{ columns: ["v"], partial: false }],
    });
  while (page.links.next) {
    page = await (await fetch(page.links.next)).json();
    expect(page.meta.indexed).toBe(true);
    ids.push(...page.data.map(({ id }) => id));
  }
  expect(ids).toEqual(
    folder.query("SELECT id FROM a NOT INDEXED ORDER BY v DESC, rowid DESC").flat(),
  );
  expect(folder.query("PRAGMA integrity_check")).toEqual([["ok"]]);
});

test("the store is not indexed when it is served as a database", async () => {
  folder.write("a.csv", numbers(10));
  await imported("a.csv");
  const server = await start(folder.store);
  expect((await server.json("/api/tables/a/rows?sort=v")).meta.advice).toContain("CREATE INDEX");
  expect((await server.json("/api/tables/a")).data.indexing).toBeUndefined();
});

test("--search builds a full-text index, which goes with its table", async () => {
  folder.write("a.csv", "id,title,note\n1,Café door,x\n2,door door,y\n3,indoors,door\n");
  expect((await importing("a.csv", "--search", "nope")).stderr).toContain("nope");
  await importing("a.csv", "--search", "title");
  const server = await start();
  const found = async (q) =>
    (await server.json(`/api/tables/a/rows?q=${q}`)).data.map(({ id }) => id);
  expect((await server.json("/api/tables")).data).toHaveLength(1);
  expect(await found("door")).toEqual([2, 1]);
  expect(await found("cafe")).toEqual([1]);
  folder.write("a.csv", "id,title\n7,window\n8,door\n");
  await importing("a.csv", "--replace");
  expect(await found("door")).toEqual([8]);
});

test("--replace says which flags it has dropped", async () => {
  folder.write("a.csv", "a,b\n1,N/A\n2,3\n");
  await importing("a.csv", "--null", "N/A", "--header-line", "1");
  const { stdout } = await importing("a.csv", "--replace", "--null", "N/A");
  expect(stdout).toContain("It was read with --header-line before");
});

test("a pipe is refused as a pipe", async () => {
  expect(await importing("/dev/fd/1")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("a pipe"),
  });
});
