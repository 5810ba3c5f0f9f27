import { expect, test } from "./fixtures";
import {
  button,
  column,
  count,
  expectBottom,
  expectTop,
  hold,
  inSight,
  jump,
  open,
  scrollTo,
  scrollUntil,
  settle,
} from "./page";

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("the first rows are there, from the server", async ({ page }) => {
    await page.goto("/tables/items?sort=-id&fields=name");
    await expect(column(page, 1).first()).toHaveText("item 12345");
  });
});

test("scrolling follows the Link header to the end, with no gap and no count", async ({
  page,
  requests,
}) => {
  const offered = [];
  page.on("response", (response) =>
    offered.push(/<([^>]*)>; rel="next"/.exec(response.headers().link)?.[1]),
  );
  await open(page, "/tables/items?filter[id][lte]=1500&include_total=true");
  expect(await scrollUntil(page, 1470, 3)).toBe(0);
  await scrollTo(page, 1);
  await expectBottom(page, 1500);
  await expect(page.getByText("End of the rows")).toBeVisible();
  expect(requests).toHaveLength(14);
  // The browser raises max_age as the list grows older.
  const ageless = (url) => url.replace(/max_age=\d+/, "");
  expect(requests.slice(1).map(ageless)).toEqual(offered.filter(Boolean).map(ageless));
  expect(requests.join()).not.toMatch(/count|landmarks|include_total/);
});

test("after 30 pages, leaving the tab and coming back asks for nothing", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/items");
  await scrollUntil(page, 3000, 25);
  await settle(page);
  const before = requests.length;
  expect(before).toBeGreaterThanOrEqual(30);
  await page.evaluate(() => {
    for (const state of ["hidden", "visible"]) {
      Object.defineProperty(document, "visibilityState", { value: state, configurable: true });
      document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
    }
    for (const type of ["focus", "offline", "online"]) window.dispatchEvent(new Event(type));
  });
  await settle(page);
  expect(requests).toHaveLength(before);
});

test("scrolling up from the middle with slow responses never moves the row being read", async ({
  page,
}) => {
  const waiting = [];
  await page.route("**/rows?*", (route) => waiting.push(route));
  await open(page, "/tables/items?start=5000");
  for (const id of [5000, 4950, 4850, 4750]) {
    await scrollUntil(page, id);
    await expect.poll(() => waiting.length).toBeGreaterThan(0);
    await page.evaluate((id) => {
      const top = () =>
        [...document.querySelectorAll("[aria-colindex='2']")]
          .find((cell) => cell.textContent === `${id}`)
          ?.getBoundingClientRect().top;
      const tops = (window.tops = new Set());
      const watch = () => window.tops === tops && tops.add(top()) && requestAnimationFrame(watch);
      watch();
    }, id);
    const height = () => page.getByRole("grid").evaluate((grid) => grid.scrollHeight);
    for (let pages = 0; pages < (id === 5000 ? 2 : 1); pages++) {
      const before = await height();
      await expect.poll(() => waiting.length).toBeGreaterThan(0);
      await waiting.shift().continue();
      await expect.poll(height).toBeGreaterThan(before);
    }
    expect(await page.evaluate(() => [...window.tops])).toEqual([expect.any(Number)]);
  }
});

test("once old pages are dropped, requests stop, and scrolling up brings them back", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/items");
  await scrollUntil(page, 2000, 25);
  await settle(page);
  const before = requests.length;
  await settle(page);
  expect(requests).toHaveLength(before);
  await scrollUntil(page, 900, 25);
  expect(requests.length).toBeGreaterThan(before);
  await scrollTo(page, 0);
  await expectTop(page, 1);
});

test("hitting the end five times while a page is on its way asks for it once", async ({
  page,
  requests,
}) => {
  const release = await hold(page, "**/rows?*");
  await open(page, "/tables/items");
  for (let i = 0; i < 5; i++) {
    await scrollTo(page, 0);
    await expectTop(page, 1);
    await scrollTo(page, 1);
    await expectBottom(page, 100);
  }
  expect(requests).toHaveLength(1);
  release();
  await scrollUntil(page, 90);
  const ids = await inSight(page);
  expect(ids).toEqual(ids.map((_, i) => 90 + i));
  expect(new Set(requests).size).toBe(requests.length);
});

test("after a count the scrollbar spans 2,000,000 rows, and a wheel still moves row by row", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/huge");
  await count(page);
  // A person can drag the longer scrollbar only once it has been drawn.
  const drawnHeight = async (grid) => {
    const height = grid.scrollHeight;
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    return height;
  };
  await expect.poll(() => page.getByRole("grid").evaluate(drawnHeight)).toBeGreaterThan(1_000_000);
  await scrollTo(page, 1);
  await expectBottom(page, 2_000_000);
  await expect(page.getByRole("rowheader").last()).toHaveText("2,000,000");
  await settle(page);

  requests.length = 0;
  await scrollTo(page, 0.5);
  await expect.poll(async () => Math.abs((await inSight(page))[0] - 1_000_000)).toBeLessThan(1000);
  await settle(page);
  expect(requests.length).toBeLessThanOrEqual(4);
  const [top] = await inSight(page);
  await page.mouse.move(500, 400);
  await page.mouse.wheel(0, 300);
  await expectTop(page, top + 10);
  await settle(page);
  await expectTop(page, top + 10);

  await jump(page, "Row", 1_234_567);
  await expectTop(page, 1_234_567);
  await scrollTo(page, 0);
  await expectTop(page, 1);
});

test("Back from a link, a reload and a pasted address all return to the same row", async ({
  page,
  context,
}) => {
  await open(page, "/tables/items?fields=id,name");
  await scrollUntil(page, 800);
  await page.getByRole("grid").evaluate((grid) => grid.scrollBy({ top: 7 }));
  const where = () => page.getByRole("gridcell", { name: "item 800", exact: true }).boundingBox();
  await expectTop(page, 800);
  await page.getByRole("gridcell", { name: "item 802", exact: true }).click();
  const before = await where();

  await page.getByRole("link", { name: "Rowseek" }).click();
  await expect(page.getByRole("heading", { name: "Tables" })).toBeVisible();
  await page.goBack();
  await expect.poll(async () => (await where())?.y).toBe(before.y);

  await page.reload();
  await expect.poll(async () => (await where())?.y).toBe(before.y);
  await page
    .getByRole("gridcell", { name: "item 800", exact: true })
    .dblclick({ position: { x: 20, y: 20 } });
  await page.getByRole("link", { name: "notes by item" }).click();
  await expect(column(page, 1)).toHaveText(["1", "2"]);
  await page.goBack();
  await expect.poll(async () => (await where())?.y).toBe(before.y);

  const other = await context.newPage();
  await open(other, page.url());
  await expectTop(other, 800);
  await expect(column(other, 3)).toHaveCount(0);
});

test("a failed page keeps the rows and can be retried", async ({ page }) => {
  await page.route("**/rows?*", (route) => route.fulfill({ status: 500 }), { times: 1 });
  await open(page, "/tables/items");
  await expect(page.getByText("The server answered 500.")).toBeVisible();
  await scrollTo(page, 1);
  await expectBottom(page, 100);
  await button(page, "Retry").click();
  await scrollUntil(page, 150);
  await expect(button(page, "Retry")).toHaveCount(0);
});

test("only the columns in sight are drawn, and they can be resized and hidden", async ({
  page,
}) => {
  await open(page, "/tables/wide");
  expect(await page.getByRole("columnheader").count()).toBeLessThan(30);
  await page.keyboard.press("End");
  await expect(column(page, 300).first()).toBeInViewport();
  await expect(column(page, 1)).toHaveCount(0);
  await page.keyboard.press("Home");

  const header = page.getByRole("columnheader", { name: "c1", exact: true });
  await expect(header).toBeInViewport();
  const { x, y, width } = await header.boundingBox();
  await page.mouse.move(x + width - 2, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + width + 98, y + 10, { steps: 3 });
  await page.mouse.up();
  expect((await column(page, 2).first().boundingBox()).width).toBe(width + 100);

  await scrollUntil(page, 50);
  await button(page, "Options for c1").click();
  await button(page, "Hide column").click();
  await expect(column(page, 2).first()).toHaveText("2");
  await expectTop(page, 50);
  await page.getByRole("button", { name: "Columns" }).click();
  await page.getByRole("checkbox", { name: "c1", exact: true }).check();
  await expect(column(page, 2).first()).toHaveText("1");
  expect(page.url()).not.toContain("fields");
});
