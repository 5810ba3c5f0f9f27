import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { startServer } from "../support/command";
import { databases, sqlite } from "../support/databases";
import { freePort, holdPort } from "../support/ports";
import { processesOf } from "../support/processes";
import { expectFailure } from "../support/served";
import { slowSchema } from "../support/slow";

const folder = mkdtempSync(path.join(tmpdir(), "rowseek-cli-"));
const servers = [];
const start = async (...args) => servers[servers.push(await startServer(...args)) - 1];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(databases)("serving $name", (database) => {
  let db, server;
  beforeAll(async () => {
    db = await database.create();
    await db.exec(
      `${slowSchema(database)}; CREATE TABLE "a/b 100% %25" (id integer PRIMARY KEY); INSERT INTO "a/b 100% %25" SELECT n FROM ${database.series(5)}`,
    );
    server = await startServer([], { env: { DATABASE_URL: db.url } });
  });
  afterAll(async () => {
    await server.stop();
    await db.drop();
  });

  test("answers every route through Next.js, on loopback", async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(server.output.stdout + server.output.stderr).not.toContain("s3cret");
    expect(await server.json("/api/health")).toEqual({ data: { status: "ok" } });

    const { url } = (await server.json("/api/tables")).data[0];
    expect((await (await fetch(url)).json()).data.name).toBe("a/b 100% %25");
    expect((await (await fetch(`${url}/count`)).json()).data.count).toBe(5);
    const ids = [];
    for (let link = `${url}/rows?limit=2&envelope=false&name=x`; link;) {
      const response = await fetch(link);
      ids.push(...(await response.json()).map(({ id }) => id));
      link = /<([^>]*)>; rel="next"/.exec(response.headers.get("link"))?.[1];
    }
    expect(ids).toEqual([1, 2, 3, 4, 5]);
    expect(await (await fetch(url.replace("/api", ""))).text()).toMatch(
      /^(?=.*role="gridcell")(?=.*<title>a\/b 100% %25 )/s,
    );

    for (const route of ["sample", "facets?column=id", "rows?percent=50"]) {
      expect((await (await fetch(`${url}/${route}`)).json()).data.length).toBeGreaterThan(2);
    }
    expect((await (await fetch(`${url}/calendar?column=id`)).json()).parameter).toBe("column");

    const problems = {
      "/api/nothing": 404,
      "/api/tables/nothing/rows": 404,
      "/api/tables/%E0%A4/rows": 400,
      [`/api/tables?${"x".repeat(20_000)}`]: 414,
    };
    for (const [route, status] of Object.entries(problems)) {
      const response = await fetch(server.url + route);
      expect([response.status, response.headers.get("content-type")]).toEqual([
        status,
        "application/problem+json",
      ]);
    }
  });

  test("a value passes from the server's bundle to a route's with its digits", async () => {
    await db.exec(
      `CREATE TABLE long (id integer PRIMARY KEY, body json); INSERT INTO long VALUES (1, '{"n": 0.12345678901234567890123}')`,
    );
    const text = async (route) => (await fetch(`${server.url}/api/tables/long/${route}`)).text();
    const [, shown] = /"body.n":([^}]+)/.exec(await text("rows?fields=body.n"));
    expect(/"max": ?([^,]+)/.exec(await text("summary?column=body.n"))[1]).toBe(shown);
  });

  test("a client that hangs up stops its query", async () => {
    const leaving = new AbortController();
    fetch(`${server.url}/api/tables/endless/count`, { signal: leaving.signal }).catch(() => {});
    await expect.poll(() => database.isBusy(db)).toBe(true);
    expect((await server.json("/api/tables/quick/rows")).data).toEqual([{ id: 1 }]);
    leaving.abort();
    await expect.poll(() => database.isBusy(db)).toBe(false);
  });

  test("Ctrl-C leaves no process and no query behind", async () => {
    const own = await start([db.url]);
    fetch(`${own.url}/api/tables/endless/count`).catch(() => {});
    await expect.poll(() => database.isBusy(db)).toBe(true);
    expect(processesOf(own)).not.toEqual([]);
    process.kill(-own.child.pid, "SIGINT");
    expect(await own.exited).toMatchObject({ code: 0, stderr: "" });
    expect(processesOf(own)).toEqual([]);
    expect(await database.isBusy(db)).toBe(false);
  });
});

describe("the command", () => {
  let db;
  beforeAll(async () => {
    db = await sqlite.create();
    await db.exec(slowSchema(sqlite));
  });
  afterAll(() => db.drop());

  test("makes the sample once, in the data folder", async () => {
    const options = { cwd: folder, env: { ROWSEEK_DATA_DIR: "kept", ROWSEEK_ROWS: "300" } };
    const first = await start([], options);
    expect(first.output.stdout).toContain("synthetic");
    expect((await first.json("/api/tables/versions/count")).data.count).toBe(300);
    expect(readdirSync(path.join(folder, "kept"))).toEqual(["sample-300.sqlite"]);
    expect((await start([], options)).output.stderr).toBe("");
  });

  test("takes a flag over its variable, and a relative file: URL, and leaves the file as it was", async () => {
    const before = readFileSync(db.url);
    const port = await freePort();
    const env = { ROWSEEK_HOST: "localhost", ROWSEEK_TRUST_PROXY: "false" };
    const server = await start(["file:./test.sqlite?connection_limit=1", "--port", `${port}`], {
      cwd: path.dirname(db.url),
      env,
    });
    expect(server.url).toBe(`http://localhost:${port}`);
    const response = await fetch(`${server.url}/api/tables/quick/rows`, {
      headers: { "x-forwarded-host": "outer" },
    });
    expect((await response.json()).links.first).toBe(`${server.url}/api/tables/quick/rows`);
    await server.stop();
    expect(readFileSync(db.url).equals(before)).toBe(true);
  });

  test("links lead through a trusted proxy", async () => {
    const server = await start([db.url, "--trust-proxy"]);
    const response = await fetch(`${server.url}/api/tables/quick/rows`, {
      headers: { "x-forwarded-host": "outer", "x-forwarded-proto": "https" },
    });
    expect((await response.json()).links.first).toBe("https://outer/api/tables/quick/rows");
  });

  test("under npm start, builds nothing again, reads paths from the caller's folder, and ends with npm", async () => {
    const program = ["npm", "--prefix", process.cwd(), "start", "--"];
    const server = await start(["test.sqlite"], { program, cwd: path.dirname(db.url) });
    expect(server.output.stderr).not.toMatch(/Building|Generating|Installing/);
    server.child.kill("SIGTERM");
    await expect.poll(() => processesOf(server)).toEqual([]);
  });

  test("says in one line what is wrong, and fails", async () => {
    writeFileSync(path.join(folder, "notes.db"), "not a database at all");
    writeFileSync(path.join(folder, "torn.db"), `SQLite format 3\0${"x".repeat(200)}`);
    const busy = await holdPort();
    const cases = [
      [["missing.db"], /missing\.db: there is no such file/],
      [["notes.db"], /not a SQLite database/],
      [["torn.db"], /torn\.db.*not a database/],
      [["host=127.0.0.1 password=s3cret"], /as a URL/],
      [["."], /is a folder/],
      [["nosuchdb://u:s3cret@127.0.0.1/x"], /nosuchdb/],
      [[db.url, "--port", `${busy.port}`], /already in use/],
      [[db.url, "--port", "http"], /--port.*whole number/],
      [[db.url, "postgresql://u:s3cret@127.0.0.1/x"], /one database/],
    ];
    for (const [args, message] of cases) await expectFailure(args, message, folder);
    await busy.release();
    expect(readdirSync(folder)).not.toContain("missing.db");
  });
});
