import { build } from "esbuild";
import { once } from "node:events";
import { createServer } from "node:http";
import { startServer } from "../support/command";
import { startProxy } from "../support/proxy";
import { expect, test } from "./fixtures";
import { expectReady } from "./page";

const config = {
  maxLimit: 60,
  paramNames: { limit: "per_page", cursor: "page", page: "p", sort: "order" },
  headerNames: { link: false },
};

for (const strips of [true, false])
  test(`the browser works under other names, behind a proxy that ${strips ? "strips" : "keeps"} its path`, async ({
    page,
    site,
    requests,
  }) => {
    const proxy = await startProxy(
      ({ url }) =>
        url.startsWith("/data/rows") && {
          url: server.url + (strips ? url.slice("/data/rows".length) : url),
        },
    );
    const base = `${proxy.url}/data/rows`;
    const server = await startServer([site.db.url, "--base-url", base], { config });
    const missing = [];
    page.on("response", (response) => response.status() >= 400 && missing.push(response.url()));
    try {
      await page.goto(`${base}/`);
      await page.getByRole("link", { name: /^items/ }).click();
      await expectReady(page);
      await page.getByRole("gridcell", { name: "item 1", exact: true }).click();
      await page.keyboard.press("Control+End");
      await expect(page.getByText("item 12345")).toBeVisible();
      await page.mouse.wheel(0, -6000);
      await expect.poll(() => requests.some((url) => /per_page=60.*&page=ey/.test(url))).toBe(true);
      await page.goto(`${base}/tables/items?order=-id`);
      await expect(page.getByText("item 12345")).toBeVisible();
      await page.getByRole("link", { name: "Rowseek" }).click();
      await expect(page).toHaveURL(`${base}/`);
      expect(missing).toEqual([]);
    } finally {
      proxy.stop();
      await server.stop();
    }
  });

const APP = `
  import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
  import { createRoot } from "react-dom/client";
  import { useLinkedList } from "./dist/react.js";
  function List() {
    const params = new URLSearchParams(location.search);
    const list = useLinkedList(params.get("list"), { maxPages: 2, follow: params.has("follow") });
    return <>
      <p>{list.error ? "failed" : list.rows.map(({ id }) => id).join()}</p>
      <button onClick={list.fetchPrev} disabled={!list.hasPrev}>Earlier</button>
      <button onClick={list.fetchNext} disabled={!list.hasNext}>Later</button>
    </>;
  }
  const client = new QueryClient({ defaultOptions: { queries: { retry: false } } });
  createRoot(document.querySelector("main")).render(<QueryClientProvider client={client}><List /></QueryClientProvider>);`;

test("rowseek/react follows Link headers from an origin that --cors allows, and from no other", async ({
  page,
  site,
}) => {
  const { outputFiles } = await build({
    stdin: { contents: APP, loader: "jsx", resolveDir: "." },
    bundle: true,
    jsx: "automatic",
    write: false,
  });
  const app = createServer(({ url }, response) =>
    url === "/app.js"
      ? response.end(outputFiles[0].text)
      : response
          .setHeader("content-type", "text/html")
          .end('<meta charset="utf-8"><main></main><script src="/app.js"></script>'),
  );
  await once(app.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${app.address().port}`;
  const server = await startServer([site.db.url, "--cors", origin]);
  const open = (url) =>
    page.goto(
      `${origin}/?list=${encodeURIComponent(`${url}/api/tables/items/rows?limit=2&envelope=false`)}`,
    );
  try {
    await open(server.url);
    for (const [button, ids] of [
      ["Later", "1,2,3,4"],
      ["Later", "3,4,5,6"],
      ["Earlier", "1,2,3,4"],
    ]) {
      await page.getByText(button).click();
      await expect(page.locator("p")).toHaveText(ids);
    }
    await expect(page.getByText("Earlier")).toBeDisabled();

    await site.db.exec("CREATE TABLE feed (id integer PRIMARY KEY)");
    await page.goto(
      `${origin}/?follow&list=${encodeURIComponent(`${server.url}/api/tables/feed/rows?limit=2`)}`,
    );
    for (const [values, ids] of [
      ["(1)", "1"],
      ["(2), (3), (4)", "2,3,4"],
    ]) {
      await site.db.exec(`INSERT INTO feed VALUES ${values}`);
      await expect(page.locator("p")).toHaveText(ids);
    }
    await expect(page.getByText("Later")).toBeDisabled();
    await site.db.exec("DROP TABLE feed");

    await open(site.url);
    await expect(page.locator("p")).toHaveText("failed");
  } finally {
    app.close();
    await server.stop();
  }
});
