import { startServer } from "../support/command";
import { expect, test } from "./fixtures";
import { button, count, expectTop, findings, inSight, settle, total } from "./page";

let server;
test.beforeAll(async ({ site }) => {
  const config = { queries: { newest: { sql: "SELECT id FROM items ORDER BY id DESC" } } };
  server = await startServer([site.db.url, "--allow-sql"], { config });
});
test.afterAll(() => server.stop());

const editor = (page) => page.getByRole("textbox", { name: "SQL" });
async function run(page, sql) {
  await editor(page).fill(sql);
  await page.keyboard.press("Control+Enter");
}

test("a query scrolls, counts and sorts, and is in the address and the history", async ({
  page,
}) => {
  await page.goto(server.url);
  await page.getByRole("link", { name: "Write SQL" }).click();
  await run(page, "SELECT id, name FROM items WHERE id <= 2000 ORDER BY id DESC;");
  await expectTop(page, 2000);
  expect(await findings(page)).toEqual([]);
  await page.getByRole("grid").hover();
  await expect
    .poll(async () => (await page.mouse.wheel(0, 3000), (await inSight(page))[0]))
    .toBeLessThan(1700);
  await count(page);
  await expect(total(page)).toHaveText("2,000 rows");
  await button(page, "id").click();
  await expectTop(page, 1);
  await page.reload();
  await expectTop(page, 1);
  await run(page, "SELECT 7 AS seven");
  await expectTop(page, 7);
  await page.goBack();
  await expect(editor(page)).toContainText("id <= 2000");
  await expectTop(page, 1);
  await button(page, "Recent").click();
  await button(page, "SELECT 7 AS seven").click();
  await expect(editor(page)).toHaveText("SELECT 7 AS seven");
});

test("tables and columns are completed, and a mistake is underlined", async ({ page }) => {
  await page.goto(`${server.url}/sql`);
  await editor(page).pressSequentially("SELECT * FROM nothing_");
  await page.getByRole("option", { name: "nothing_yet" }).click();
  await editor(page).fill("");
  await editor(page).pressSequentially("SELECT * FROM items WHERE sco");
  await expect(page.getByRole("option", { name: "score" })).toBeVisible();
  // CodeMirror ignores keys for a moment after its list opens.
  await page.waitForTimeout(100);
  await page.keyboard.press("Tab");
  await expect(editor(page)).toHaveText("SELECT * FROM items WHERE score");
  await run(page, "SELECT id, nmae FROM items");
  await expect(page.getByRole("region", { name: "Query" }).getByRole("alert")).toContainText(
    "nmae",
  );
  await expect(page.locator(".cm-lintRange-error")).toHaveText("nmae");
});

test("Cancel stops a query in the database", async ({ page, site }) => {
  const busy = () => site.database.isBusy(site.db);
  await page.goto(`${server.url}/sql`);
  await run(page, "SELECT * FROM endless");
  await expect(page.getByRole("timer")).toBeVisible();
  expect(await busy()).toBe(true);
  await button(page, "Cancel").click();
  await expect.poll(busy).toBe(false);
});

test("a link from another site shows its query, and does not run it", async ({
  page,
  site,
  requests,
}) => {
  await page.goto(site.url);
  await page.evaluate((url) => location.assign(url), `${server.url}/sql?sql=SELECT+5+AS+five`);
  await expect(editor(page)).toHaveText("SELECT 5 AS five");
  await expect(page.getByText("has not been run")).toBeVisible();
  await settle(page);
  expect(requests.join()).not.toContain("/api/sql");
  await button(page, "Run").click();
  await expectTop(page, 5);
});

test("a table's view opens as SQL, whose editor only that page loads", async ({ page }) => {
  const scripts = [];
  page.on(
    "response",
    (response) => /\.js/.test(response.url()) && scripts.push(response.text().catch(() => "")),
  );
  await page.goto(`${server.url}/tables/items?filter[score]=7&sort=-id`, {
    waitUntil: "networkidle",
  });
  expect((await Promise.all(scripts)).join()).not.toContain("cm-lintRange");
  await button(page, "Open as SQL").click();
  await expect(editor(page)).toContainText("ORDER BY");
  await expectTop(page, 12_307);
});

test("a saved query opens in its own order", async ({ page }) => {
  await page.goto(server.url);
  await page.getByRole("link", { name: "newest", exact: true }).click();
  await expectTop(page, 12_345);
  await page.getByLabel("In its own order").uncheck();
  await expectTop(page, 1);
});
