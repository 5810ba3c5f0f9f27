import { Octokit } from "@octokit/core";
import { paginateRest } from "@octokit/plugin-paginate-rest";
import got from "got";
import LinkHeader from "http-link-header";
import { expect, test } from "vitest";
import { startServer } from "../support/command";
import { blocksOf, withSample } from "../support/recipes";

const sample = withSample();
const LIST = "/api/tables/versions/rows?sort=-status,capture_time&limit=170&envelope=false";
const oracle = () =>
  sample.oracle("SELECT uuid FROM versions ORDER BY status DESC, capture_time, uuid");
const uuids = (rows) => rows.map(({ uuid }) => uuid);

test("got walks to the end", async () => {
  expect(uuids(await got.paginate.all(sample.url + LIST))).toEqual(oracle());
});

test("Octokit walks to the end", async () => {
  const octokit = new (Octokit.plugin(paginateRest))({ baseUrl: sample.url });
  expect(uuids(await octokit.paginate(`GET ${LIST}`))).toEqual(oracle());
});

test("every Link header is to RFC 8288's grammar, and survives a split at commas", async () => {
  const uri = String.raw`(?:[\w\-.~:/?#@!$&'()*+=]|%[0-9A-F]{2})+`;
  const rows = [];
  for (let link = sample.url + LIST; link;) {
    const response = await fetch(link);
    const header = response.headers.get("link");
    for (const part of header.split(", "))
      expect(part).toMatch(new RegExp(`^<${uri}>; rel="(first|prev|next|last)"$`));
    rows.push(...(await response.json()));
    link = LinkHeader.parse(header).rel("next")[0]?.uri;
  }
  expect(uuids(rows)).toEqual(oracle());
});

test("the JavaScript recipes print every row once", async () => {
  const recipes = blocksOf("docs/clients.md", "js").filter((code) => !code.includes("follow=true"));
  expect(recipes).toHaveLength(2);
  for (const code of recipes)
    expect(
      (await sample.run([process.execPath, "--input-type=module", "-e"], code)).sort(),
    ).toEqual(oracle().sort());
});

test("OPTIONS names the methods, and without --cors no origin is let in", async () => {
  const { status, headers } = await fetch(sample.url + LIST, {
    method: "OPTIONS",
    headers: { origin: "http://a.example" },
  });
  expect([status, headers.get("allow"), headers.get("access-control-allow-origin")]).toEqual([
    204,
    "GET, HEAD, OPTIONS",
    null,
  ]);
});

const askFor = (url, encoding, headers) =>
  fetch(url, { headers: { "accept-encoding": encoding, ...headers } });
const encodingOf = ({ headers }) => headers.get("content-encoding");

test("large JSON is compressed for a client that asks through a proxy, and pages for any", async () => {
  const ask = (path, encoding) =>
    askFor(sample.url + path, encoding, { "x-forwarded-for": "192.0.2.1" });
  const [packed, plain] = [await ask(LIST, "gzip"), await ask(LIST, "identity")];
  const direct = await askFor(sample.url + LIST, "gzip");
  expect([packed, plain, direct].map(encodingOf)).toEqual(["gzip", null, null]);
  expect(await packed.text()).toBe(await plain.text());
  expect(encodingOf(await ask("/api/health", "gzip"))).toBe(null);
  const home = await askFor(sample.url, "gzip");
  const [, script] = /src="\.?(\/_next[^"]*\.js)"/.exec(await home.text());
  expect([home, await askFor(sample.url + script, "gzip")].map(encodingOf)).toEqual([
    "gzip",
    "gzip",
  ]);
});

test.each(["--compress", "--trust-proxy", "--base-url=https://rows.example"])(
  "%s compresses JSON for a direct client too",
  async (flag) => {
    const server = await startServer([flag, "--rows", "2500", "--data-dir", sample.folder]);
    const response = await askFor(`${server.url}/api/openapi.json`, "gzip").finally(server.stop);
    expect(encodingOf(response)).toBe("gzip");
  },
);

test("an offer to upgrade to HTTP/2 is passed over", async () => {
  await got(`${sample.url}/api/health`);
  const headers = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "" };
  expect((await got(`${sample.url}/api/health`, { headers, retry: { limit: 0 } })).statusCode).toBe(
    200,
  );
});
