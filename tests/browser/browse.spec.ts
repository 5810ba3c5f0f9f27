import { isBusy } from "../support/slow";
import { expect, test } from "./fixtures";

const column = (page, n) => page.locator(`[role=gridcell]:nth-child(${n})`);
const scrollToEnd = (page) =>
  page.getByRole("grid").evaluate((grid) => grid.scrollTo({ top: grid.scrollHeight }));
const lastId = async (page) => Number(await column(page, 1).last().textContent());

/** Opens a page and waits for React to take it over, since an earlier click would be lost. */
async function open(page, path) {
  await page.goto(path);
  await page.waitForFunction(() =>
    Object.keys(document.querySelector("[role=grid]")).some((key) =>
      key.startsWith("__reactProps"),
    ),
  );
}

test("the list leads to a table, and nothing is asked of the others", async ({
  page,
  requests,
}) => {
  await page.goto("/");
  await page.getByRole("link", { name: "o'k/q]1" }).click();
  await expect(column(page, 1)).toHaveText([
    "9007199254740993",
    "9007199254740994",
    "9007199254740995",
  ]);
  await expect(column(page, 2)).toHaveText([
    '<img src=x onerror="document.title=1">',
    "empty",
    "NULL",
  ]);
  await expect(page).toHaveTitle("o'k/q]1 · Rowseek");
  expect(requests).toEqual([]);
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("the first rows are there, from the server", async ({ page }) => {
    await page.goto("/tables/items?sort=-id&fields=name");
    await expect(column(page, 1).first()).toHaveText("item 12345");
    await expect(page.getByRole("columnheader")).toHaveCount(1);
  });
});

test("scrolling follows the Link header to the end, with few rows in the page and no count", async ({
  page,
  requests,
}) => {
  const offered = [];
  page.on("response", (response) =>
    offered.push(/<([^>]*)>; rel="next"/.exec(response.headers().link)?.[1]),
  );
  await open(page, "/tables/items?limit=500&include_total=true");
  await expect
    .poll(async () => scrollToEnd(page).then(() => lastId(page)), {
      intervals: [20],
      timeout: 40_000,
    })
    .toBe(12_345);
  await expect(page.getByText("End of the rows")).toBeVisible();
  expect(await page.getByRole("row").count()).toBeLessThan(80);
  await expect(page.getByRole("row").last()).toHaveAttribute("aria-rowindex", "12346");
  expect(requests).toHaveLength(24);
  expect(requests.slice(1)).toEqual(offered.filter(Boolean));
  expect(requests.join()).not.toMatch(/count|include_total/);
});

test("reaching the end again while a page is on its way asks for it once", async ({
  page,
  requests,
}) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/rows?*", (route) => held.then(() => route.continue()));
  await open(page, "/tables/items");
  for (let i = 0; i < 5; i++) {
    await page.getByRole("grid").evaluate((grid) => grid.scrollTo({ top: 0 }));
    await expect(column(page, 1).first()).toHaveText("1");
    await scrollToEnd(page);
    await expect(column(page, 1).last()).toHaveText("100");
  }
  release();
  await expect(page.getByText("Scroll for more")).toBeVisible();
  expect(requests).toHaveLength(1);
});

test("a header sorts up, down and off, and Back and reload keep the sort", async ({
  page,
  site,
}) => {
  const expectOrder = async (order) => {
    const ids = (await site.db.query(`SELECT id FROM items ORDER BY ${order} LIMIT 20`)).map(
      ({ id }) => String(id),
    );
    await expect
      .poll(async () => (await column(page, 1).allTextContents()).slice(0, 20))
      .toEqual(ids);
  };
  await open(page, "/tables/items?last_id=500");
  await scrollToEnd(page);
  const header = page.getByRole("columnheader", { name: "score" });
  await header.getByRole("button").click();
  await expectOrder("score, id");
  await expect(page.getByText("No index serves this order")).toBeVisible();
  await header.getByRole("button").click();
  await expectOrder("score DESC, id DESC");
  await header.getByRole("button").click();
  await expectOrder("id");
  await page.goBack();
  await expectOrder("score DESC, id DESC");
  await page.reload();
  await expect(header).toHaveAttribute("aria-sort", "descending");
  await expectOrder("score DESC, id DESC");
});

test("Count shows the total of the filtered rows, and only when pressed", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/items?filter[id][gt]=45");
  await expect(page.getByRole("status")).toBeEmpty();
  await page.getByRole("button", { name: "Count" }).click();
  await expect(page.getByRole("status")).toHaveText("12,300 rows");
  await page.getByRole("button", { name: "name" }).click();
  await expect(column(page, 2).first()).toHaveText("item 100");
  await expect(page.getByRole("status")).toHaveText("12,300 rows");
  expect(requests.filter((url) => url.includes("/count"))).toHaveLength(1);
});

test("Cancel stops a count in the database", async ({ page, site }) => {
  await open(page, "/tables/quick");
  await page.route("**/quick/count", (route) =>
    route.continue({ url: `${site.url}/api/tables/endless/count` }),
  );
  await page.getByRole("button", { name: "Count" }).click();
  await expect.poll(() => isBusy(site.engine, site.db)).toBe(true);
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect.poll(() => isBusy(site.engine, site.db)).toBe(false);
  await expect(page.getByRole("button", { name: "Count" })).toBeVisible();
});

test("a failed page keeps the rows and can be retried", async ({ page }) => {
  await page.route("**/rows?*", (route) => route.abort(), { times: 1 });
  await open(page, "/tables/items");
  await scrollToEnd(page);
  await expect(page.getByText("Rowseek is not answering.")).toBeVisible();
  expect(await lastId(page)).toBe(100);
  await page.getByRole("button", { name: "Retry" }).click();
  await expect.poll(() => lastId(page)).toBeGreaterThan(100);
});

test("an empty table, a bad parameter and a wrong name each say so", async ({ page }) => {
  await page.goto("/tables/nothing_yet");
  await expect(page.getByText("No rows", { exact: true })).toBeVisible();
  await page.goto("/tables/items?sort=nope");
  await expect(page.getByText('sort: items has no column "nope".')).toBeVisible();
  expect((await page.goto("/tables/nope")).status()).toBe(404);
  await expect(page.getByText("No such table")).toBeVisible();
});
