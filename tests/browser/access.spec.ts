import { startServer } from "../support/command";
import { expect, test } from "./fixtures";
import { button, count, expectAccessible, expectBottom, expectTop, inSight, open } from "./page";

const active = (page) =>
  page
    .getByRole("grid")
    .evaluate(
      (grid) => document.getElementById(grid.getAttribute("aria-activedescendant"))?.textContent,
    );

test("the grid is worked from the keyboard", async ({ page }) => {
  async function press(key, text) {
    await page.keyboard.press(key);
    await expect.poll(() => active(page)).toBe(text);
  }
  await open(page, "/tables/items");
  const screen = (await inSight(page)).length;
  await press("ArrowDown", "2");
  await press("ArrowRight", "item 2");
  await press("ArrowUp", "item 1");
  await press("ArrowLeft", "1");
  await page.keyboard.press("PageDown");
  await expect.poll(async () => Math.abs((await active(page)) - screen)).toBeLessThanOrEqual(1);
  await press("PageUp", "1");
  await press("Control+End", "12345");
  await expectBottom(page, 12_345);
  await press("Control+Home", "1");
  await expectTop(page, 1);

  await page.keyboard.press("Enter");
  await expect(page.getByRole("complementary", { name: "Row details" })).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("grid")).toBeFocused();
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard" })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("grid")).toBeFocused();
  await page.keyboard.press("s");
  await expect(page).toHaveURL(/sort=id/);
  await press("s", "12345");
});

test("the grid is one tab stop, and takes the focus that a removed control leaves", async ({
  page,
}) => {
  await open(page, "/tables/wide?filter[c1]=1");
  await page.keyboard.press("Tab");
  await expect(button(page, "Scroll")).toBeFocused();
  await page.getByRole("button", { name: "Remove the filter" }).press("Enter");
  await expect(page.getByRole("grid")).toBeFocused();
  await page.keyboard.press("m");
  await button(page, "Most common values").press("Enter");
  await expect(button(page, "1 1")).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("grid")).toBeFocused();
  await page.keyboard.press("ArrowDown");
  await expect.poll(() => active(page)).toBe("2");
});

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 390],
]) {
  test(`no screen has a serious axe finding or spills sideways, ${colorScheme} at ${width} px`, async ({
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    async function check(screen) {
      await expectAccessible(page, screen);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), screen).toBe(width);
    }
    for (const path of ["/", "/tables/nope", "/tables/nothing_yet"]) {
      await page.goto(path);
      await check(path);
    }
    await open(page, "/tables/notes?view=pages&sort=done&filter[id][gt]=0");
    await count(page);
    await check("the grid");
    for (const name of [
      "Filter",
      "Columns",
      "Jump",
      "Use this view",
      "Options for id",
      "Keyboard help",
    ]) {
      await button(page, name).click();
      await check(name);
      await page.keyboard.press("Escape");
    }
    await button(page, "Show details").first().click();
    await check("the details");
    await open(page, "/tables/items?sort=name");
    await button(page, "No index for this order").click();
    await check("the advice");
  });
}

test("a list of 2,000 tables is searched as you type", async ({ page, site }) => {
  const db = await site.database.create();
  await db.exec(
    `BEGIN; ${Array.from({ length: 2000 }, (_, i) => `CREATE TABLE t_${i} (id integer)`).join(";")}; COMMIT`,
  );
  const server = await startServer([db.url]);
  try {
    await page.goto(server.url);
    await expect(page.getByRole("listitem")).toHaveCount(200);
    await expect(async () => {
      await page.getByRole("searchbox").fill("");
      await page.getByRole("searchbox").fill("T_199");
      await expect(page.getByRole("listitem")).toHaveCount(11, { timeout: 500 });
    }).toPass();
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL(/\/tables\/t_199$/);
  } finally {
    await server.stop();
    await db.drop();
  }
});
