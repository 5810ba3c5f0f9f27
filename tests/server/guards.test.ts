import got from "got";
import { readdirSync } from "node:fs";
import { beforeAll, expect, test, vi } from "vitest";
import { Token } from "@/lib/server/token";
import { withDatabase } from "../support/api";
import { rowseek, startServer } from "../support/command";
import { sqlite } from "../support/databases";
import { serve } from "../support/served";

const TOKEN = "open-sesame-123";
const db = withDatabase(
  sqlite,
  "CREATE TABLE payroll (id integer PRIMARY KEY, name text); INSERT INTO payroll VALUES (1, 'a')",
);
/** The address of a server that the tests of Host and of other sites share. */
let url;
beforeAll(async () => {
  const flags = ["--base-url", "https://data.example", "--cors", "https://friend.example"];
  const server = await startServer([db.url, ...flags]);
  url = server.url;
  return server.stop;
});
const ask = (url, headers, options) =>
  got(url, {
    headers,
    throwHttpErrors: false,
    followRedirect: false,
    retry: { limit: 0 },
    ...options,
  });
const statusOf = async (...args) => (await ask(...args)).statusCode;

/** Every page and route in the app, so that a new one is tested too. */
const PATHS = readdirSync("app", { recursive: true })
  .filter((file) => /(^|\/)(route\.ts|page\.tsx)$/.test(file))
  .map((file) => `/${file.replace(/\/?[^/]+$/, "")}`.replace(/\[+[^/]+\]+/g, "payroll"));

test("on loopback, only a loopback Host, the base URL's or a trusted proxy's is answered", async () => {
  for (const host of ["localhost:9999", "127.0.0.2", "[::1]:1", "data.example"])
    expect(await statusOf(`${url}/api/tables`, { host }), host).toBe(200);
  for (const host of ["other.example", "127.0.0.1.other.example", "localhost.other.example"])
    for (const path of ["/", "/api/tables"])
      expect(await statusOf(url + path, { host, "x-forwarded-host": "localhost" }), host).toBe(403);
  const proxied = await serve([db.url, "--trust-proxy"]);
  expect(await statusOf(proxied.url, { host: "other.example" })).toBe(403);
  expect(await statusOf(proxied.url, { host: "other.example", "x-forwarded-proto": "https" })).toBe(
    200,
  );
});

test("another site may link here, but may start nothing slow", async () => {
  const table = `${url}/api/tables/payroll`;
  for (const site of ["cross-site", "same-site"]) {
    expect(
      await statusOf(`${table}/rows`, { "sec-fetch-site": site, "sec-fetch-dest": "image" }),
    ).toBe(403);
    const link = {
      "sec-fetch-site": site,
      "sec-fetch-dest": "document",
      "x-rowseek-from-elsewhere": "false",
    };
    expect(await statusOf(`${table}/rows`, link)).toBe(200);
    for (const slow of [
      "count",
      "landmarks",
      "export",
      "facets?column=name",
      "summary?column=name",
      "rows?sort=name",
      "rows?include_total=true",
    ])
      expect(await statusOf(`${table}/${slow}`, link), slow).toBe(403);
  }
  expect(await statusOf(`${table}/count`, { origin: "https://other.example" })).toBe(403);
  expect(
    await statusOf(`${table}/count`, {
      origin: "https://friend.example",
      "sec-fetch-site": "cross-site",
    }),
  ).toBe(200);
});

test("only an origin that --cors names may read an answer, and none may write", async () => {
  const { url } = await serve([db.url, "--cors", "https://friend.example"]);
  const allowed = async (origin) =>
    (await ask(`${url}/api/tables`, { origin })).headers["access-control-allow-origin"];
  expect(await allowed("https://friend.example")).toBe("https://friend.example");
  expect(await allowed("https://other.example")).toBeUndefined();
  for (const path of ["/", "/api/tables"]) {
    const { statusCode, headers } = await ask(url + path, {}, { method: "POST" });
    expect([statusCode, headers.allow], path).toEqual([405, "GET, HEAD, OPTIONS"]);
  }
});

test("listening beyond loopback needs a token, or saying so", async () => {
  expect(await rowseek([db.url, "--host", "0.0.0.0"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/--token.*--public/),
  });
  for (const args of [
    ["--token", TOKEN, "--public"],
    ["--token", `${TOKEN} é`],
    [`--tokn=${TOKEN}`],
  ]) {
    const { code, stderr } = await rowseek([db.url, ...args]);
    expect(code).toBe(1);
    expect(stderr).not.toContain(TOKEN);
  }
});

test("the token guards every page and route but health, and is never shown or logged", async () => {
  const server = await serve([db.url, "--token", TOKEN]);
  expect(PATHS).toEqual(
    expect.arrayContaining([
      "/",
      "/tables/payroll",
      "/api/tables/payroll/export",
      "/compat/crates-io/index/config.json",
    ]),
  );
  for (const path of PATHS) {
    for (const headers of [
      {},
      { authorization: `Bearer ${TOKEN}x` },
      { rsc: "1" },
      { cookie: `rowseek_a=${Date.now() + 1e6}.abc` },
    ]) {
      const { statusCode, body } = await ask(`${server.url}${path}?token=${TOKEN}`, headers);
      expect(statusCode === 401, path).toBe(path !== "/api/health");
      expect(body).not.toMatch(/payroll|test\.sqlite|sesame/);
    }
    const { statusCode, headers } = await ask(server.url + path, {
      authorization: `Bearer ${TOKEN}`,
    });
    expect(/\/(sql|statement)\b/.test(path) ? [403] : [200, 400, 404], path).toContain(statusCode);
    expect(headers["content-security-policy"]).toContain("default-src 'none'");
  }
  await ask(`${server.url}/${TOKEN}?${TOKEN}`);
  const { stdout, stderr } = await server.stop();
  expect(stdout + stderr).not.toContain(TOKEN);
  const lines = stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => JSON.parse(line));
  expect(lines).toHaveLength(PATHS.length * 5 + 1);
  expect(lines).toContainEqual({
    time: expect.any(String),
    level: "info",
    method: "GET",
    path: "/api/tables",
    params: "token",
    status: 401,
    ms: expect.any(Number),
  });
});

test("signing in gives an HttpOnly cookie, which another instance with the token accepts", async () => {
  const [one, other, stranger] = await Promise.all(
    [TOKEN, TOKEN, "another"].map((token) => serve([db.url, "--token", token])),
  );
  const post = (token) =>
    ask(`${one.url}/tables/payroll?sort=id`, {}, { method: "POST", form: { token } });
  expect((await post("wrong")).statusCode).toBe(401);
  const { statusCode, headers } = await post(TOKEN);
  expect([statusCode, headers.location]).toEqual([303, "/tables/payroll?sort=id"]);
  expect(headers["set-cookie"][0]).toMatch(/; HttpOnly; SameSite=Lax$/);
  const cookie = headers["set-cookie"][0].split(";")[0];
  expect(cookie).not.toContain(TOKEN);
  expect(await statusOf(`${other.url}/api/tables`, { cookie })).toBe(200);
  expect(await statusOf(`${stranger.url}/api/tables`, { cookie })).toBe(401);
  expect(await statusOf(`${one.url}/api/tables`, { cookie: cookie.replace("=", "=1") })).toBe(401);
});

test("a sign-in lasts a week, and its cookie is Secure if it was made over HTTPS", async () => {
  const { url } = await serve([db.url, "--token", TOKEN]);
  const statusAfter = (days) => {
    vi.setSystemTime(Date.now() - days * 24 * 3600e3);
    const cookie = new Token(TOKEN, url).session("/", false).split(";")[0];
    vi.useRealTimers();
    return statusOf(`${url}/api/tables`, { cookie });
  };
  expect([await statusAfter(6), await statusAfter(8)]).toEqual([200, 401]);
  const { headers } = await ask(
    url,
    { origin: url.replace("http:", "https:") },
    { method: "POST", form: { token: TOKEN } },
  );
  expect(headers["set-cookie"][0]).toMatch(/; Secure$/);
});

test("redirects keep to the base URL's path, and to this host", async () => {
  const { url } = await serve([db.url, "--base-url", "https://data.example/rows"]);
  for (const [from, to] of [
    ["/rows", "/rows/"],
    ["/rows/api/tables/?a=b", "/rows/api/tables?a=b"],
    ["//other.example/", "/rows/other.example"],
  ])
    expect((await ask(url + from)).headers.location).toBe(to);
});

test("a base URL's path may be one that the app's own paths begin with", async () => {
  const { url } = await serve([db.url, "--base-url", "https://data.example/api"]);
  for (const [route, status] of [
    ["/api/overview", 200],
    ["/api/sql/rows?sql=VALUES(1)", 403],
  ])
    for (const prefix of ["", "/api"])
      expect(await statusOf(url + prefix + route), prefix + route).toBe(status);
});
