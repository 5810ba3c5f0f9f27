import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { rowseek, startServer } from "../support/command";
import { engines, sqlite } from "../support/engines";
import { freePort, holdPort } from "../support/ports";
import { isBusy, slowSchema } from "../support/slow";

const folder = mkdtempSync(path.join(tmpdir(), "rowseek-cli-"));
const servers = [];
const start = async (...args) => servers[servers.push(await startServer(...args)) - 1];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));
afterAll(() => rmSync(folder, { recursive: true }));

/** The live processes in a server's group. */
function processesOf({ child }) {
  const rows = execFileSync("ps", ["-A", "-o", "pgid=,stat="], { encoding: "utf8" }).split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([group, state]) => Number(group) === child.pid && state[0] !== "Z");
}

describe.each(engines)("serving $name", (engine) => {
  let db;
  beforeAll(async () => {
    db = await engine.create();
    await db.exec(
      `${slowSchema(engine)}; CREATE TABLE "a/b 100% %25" AS SELECT n AS id FROM ${engine.series(5)}`,
    );
  });
  afterAll(() => db.drop());

  test("answers every route through Next.js, on loopback", async () => {
    const server = await start([db.url]);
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

  test("a client that hangs up stops its query", async () => {
    const server = await start([], { env: { DATABASE_URL: db.url } });
    const leaving = new AbortController();
    fetch(`${server.url}/api/tables/endless/count`, { signal: leaving.signal }).catch(() => {});
    await expect.poll(() => isBusy(engine, db)).toBe(true);
    expect((await server.json("/api/tables/quick/rows")).data).toEqual([{ id: 1 }]);
    leaving.abort();
    await expect.poll(() => isBusy(engine, db)).toBe(false);
  });

  test("Ctrl-C leaves no process and no query behind", async () => {
    const server = await start([db.url]);
    fetch(`${server.url}/api/tables/endless/count`).catch(() => {});
    await expect.poll(() => isBusy(engine, db)).toBe(true);
    expect(processesOf(server)).not.toEqual([]);
    process.kill(-server.child.pid, "SIGINT");
    expect(await server.exited).toMatchObject({ code: 0, stderr: "" });
    expect(processesOf(server)).toEqual([]);
    expect(await isBusy(engine, db)).toBe(false);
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

  test("killed outright, leaves no query process behind", async () => {
    const server = await start([db.url]);
    fetch(`${server.url}/api/tables/endless/count`).catch(() => {});
    await expect.poll(() => isBusy(sqlite, db)).toBe(true);
    server.child.kill("SIGKILL");
    await expect.poll(() => processesOf(server)).toEqual([]);
  });

  test("under npm start, builds nothing again, reads paths from the caller's folder, and ends with npm", async () => {
    const program = ["npm", "--prefix", process.cwd(), "start", "--"];
    const server = await start(["test.sqlite"], { program, cwd: path.dirname(db.url) });
    expect(server.output.stderr).not.toMatch(/Building|Installing/);
    server.child.kill("SIGTERM");
    await expect.poll(() => processesOf(server)).toEqual([]);
  });

  test("says in one line what is wrong, and fails", async () => {
    writeFileSync(path.join(folder, "notes.db"), "not a database at all");
    writeFileSync(path.join(folder, "torn.db"), `SQLite format 3\0${"x".repeat(200)}`);
    const busy = await holdPort();
    const server = process.env.ROWSEEK_TEST_POSTGRES;
    const cases = [
      [["missing.db"], /missing\.db: there is no such file/],
      [["notes.db"], /not a SQLite database/],
      [["torn.db"], /torn\.db.*not a database/],
      [["host=127.0.0.1 password=s3cret"], /as a URL/],
      [["."], /is a folder/],
      [["mysql://u:s3cret@127.0.0.1/x"], /mysql/],
      [[`postgresql://u:s3cret@127.0.0.1:${await freePort()}/x`], /connection was refused/],
      [["postgresql://u:s3cret/x#@127.0.0.1/x"], /percent-encode/],
      [
        [`${server.replace(/:[^:]*@/, ":s3cret-but-wrong@")}/postgres`],
        /password authentication failed/,
      ],
      [[`${server}/absent`], /"absent" does not exist/],
      [[`${server}/postgres?schema=absent`], /no schema named absent/],
      [[db.url, "--port", `${busy.port}`], /already in use/],
      [[db.url, "--port", "http"], /--port.*whole number/],
      [[db.url, `${server}/postgres`], /one database/],
    ];
    for (const [args, message] of cases) {
      const { code, stdout, stderr } = await rowseek(args, {
        cwd: folder,
        env: { ROWSEEK_PORT: "0" },
      });
      expect({ code, stdout, lines: stderr.trim().split("\n") }).toEqual({
        code: 1,
        stdout: "",
        lines: [expect.stringMatching(message)],
      });
      expect(stderr).not.toContain("s3cret");
    }
    await busy.release();
    expect(readdirSync(folder)).not.toContain("missing.db");
  });
});
