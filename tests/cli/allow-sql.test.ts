import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { rowseek, startServer } from "../support/command";
import { postgres } from "../support/databases/postgres";
import { sqlite } from "../support/databases/sqlite";

let db;
const folder = mkdtempSync(path.join(tmpdir(), "rowseek-"));
const config = (name, table) => (
  writeFileSync(path.join(folder, name), JSON.stringify({ tables: { t: table } })),
  path.join(folder, name)
);
beforeAll(async () => {
  db = await sqlite.create();
  await db.exec("CREATE TABLE t (id integer PRIMARY KEY, secret text)");
});
afterAll(async () => {
  await db.drop();
  rmSync(folder, { recursive: true });
});

test.each([
  [["--public"], /--public: anyone/],
  [["--cors", "*"], /--cors '\*'/],
  [["--trust-proxy"], /--trust-proxy and no --token/],
  [["--base-url", "https://data.example"], /--base-url and no --token/],
  [["--config", config("table.json", { hidden: true })], /hides something of t/],
  [["--config", config("column.json", { hiddenColumns: ["secret"] })], /hides something of t/],
])("it is refused with %j", async (flags, reason) => {
  const { code, stderr } = await rowseek([db.url, "--allow-sql", "--port", "0", ...flags]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(reason)]);
});

test("a superuser role is refused beyond loopback, and warned of on it", async () => {
  const server = await postgres.create();
  onTestFinished(() => server.drop());
  const { code, stderr } = await rowseek([
    server.url,
    "--allow-sql",
    "--port",
    "0",
    "--host",
    "0.0.0.0",
    "--token",
    "abc",
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/cannot go with a superuser role/)]);
  expect((await (await startServer([server.url, "--allow-sql"])).stop()).stderr).toMatch(
    /"warn".*superuser/,
  );
});

/** `fetch` would not send these headers as they are. */
const statusOf = (url, headers) =>
  new Promise((resolve) =>
    request(url, { headers }, (response) => resolve(response.resume().statusCode)).end(),
  );

test("without it the page is a 403, and with it so is whatever another site causes", async () => {
  const [off, on] = await Promise.all([
    startServer([db.url]),
    startServer([db.url, "--allow-sql"]),
  ]);
  onTestFinished(() => Promise.all([off.stop(), on.stop()]));
  expect([await statusOf(`${off.url}/sql`), await statusOf(`${on.url}/sql`)]).toEqual([403, 200]);
  for (const [headers, status] of [
    [{}, 200],
    [{ "sec-fetch-site": "same-origin" }, 200],
    [{ cookie: "a=b", referer: `${on.url}/sql` }, 200],
    [{ "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" }, 403],
    [{ "sec-fetch-site": "same-site", "sec-fetch-dest": "image" }, 403],
    [{ origin: "https://other.example" }, 403],
    [{ referer: "https://other.example/" }, 403],
    [{ cookie: "a=b" }, 403],
  ])
    for (const route of ["", "/rows"])
      expect(
        await statusOf(`${on.url}/api/sql${route}?sql=SELECT+1`, headers),
        JSON.stringify(headers),
      ).toBe(status);
});
