import { startServer } from "../support/command";
import { loadIndex, startStandIn } from "../support/search-engines";
import { expect, test } from "./fixtures";
import { button, column, count, expectBottom, expectTop, hold, inSight, open, total } from "./page";

const box = (page) => page.getByRole("searchbox", { name: "Search the rows" });

test("/ opens the search, matches are marked, and one Back undoes the typing", async ({ page }) => {
  await open(page, "/tables/items?sort=-id");
  await page.keyboard.press("/");
  await page.keyboard.type("ITEM 1");
  await expect(page).toHaveURL(/q=ITEM\+1$/);
  await page.keyboard.type("234");
  await expect
    .poll(() => inSight(page))
    .toEqual([12345, 12344, 12343, 12342, 12341, 12340, 11234, 1234]);
  await expect(column(page, 2).first().locator("mark")).toHaveText(["item", "1234"]);
  await expect(column(page, 1).locator("mark")).toHaveCount(0);
  await count(page);
  await expect(total(page)).toHaveText("8 rows");
  await page.goBack();
  await expect(box(page)).toHaveValue("");
  await expect(page).toHaveURL(/sort=-id$/);
});

test("a key that is pressed just as the search goes out is kept", async ({ page }) => {
  await open(page, "/tables/items");
  await page.evaluate(() => {
    const { pushState } = history;
    history.pushState = (...args) => {
      history.pushState = pushState;
      history.pushState(...args);
      queueMicrotask(() => document.execCommand("insertText", false, "5"));
    };
  });
  await box(page).fill("item 1234");
  await expect(column(page, 1)).toHaveText(["12345"]);
  await expect(box(page)).toHaveValue("item 12345");
});

test("typing cancels the request before it, and no match offers a way out", async ({ page }) => {
  await open(page, "/tables/items");
  await hold(page, /q=slow&/);
  await Promise.all([page.waitForRequest(/q=slow&/), box(page).fill("slow")]);
  const [cancelled] = await Promise.all([
    page.waitForEvent("requestfailed"),
    box(page).fill("(*\\"),
  ]);
  expect(cancelled.url()).toContain("q=slow");
  await button(page, "Clear the search").click();
  await expectTop(page, 1);
  await expect(box(page)).toHaveValue("");
});

test("an index and an engine give the best matches first, and scroll to the end", async ({
  page,
  site,
}) => {
  const db = await site.database.create();
  await db.exec(`CREATE TABLE docs (id integer PRIMARY KEY, title text);
    INSERT INTO docs SELECT n, CASE n WHEN 250 THEN 'door door' ELSE 'door x' END FROM ${site.database.series(400)};
    CREATE TABLE far AS SELECT * FROM docs;
    ${site.database.fullTextIndex("docs", ["title"])}`);
  const standIn = await startStandIn("meilisearch");
  const { config } = await loadIndex(
    "meilisearch",
    standIn.url,
    await db.query("SELECT * FROM docs ORDER BY id"),
    { window: 300 },
  );
  const server = await startServer([db.url], {
    config: { tables: { far: { key: "id", search: config } } },
  });
  try {
    for (const [table, last, rows] of [
      ["docs", 400, "400 rows"],
      ["far", 300, "at least 300 rows"],
    ]) {
      await open(page, `${server.url}/tables/${table}`);
      await box(page).fill("door");
      await expectTop(page, 250);
      await expect(page.getByText("Best matches first")).toBeVisible();
      await page.keyboard.press("Enter");
      await page.keyboard.press("Control+End");
      await expectBottom(page, last);
      await button(page, "Count").click();
      await expect(total(page)).toHaveText(rows);
    }
    await expect(page.getByText("The search engine gives no more")).toBeVisible();

    await button(page, "Export").click();
    await expect(page.getByText("These rows cannot be exported")).toBeVisible();
    await page.keyboard.press("Escape");
    await page.getByRole("columnheader").getByText("title").click();
    await button(page, "Keep only the search").click();
    await expectTop(page, 250);
  } finally {
    await server.stop();
    standIn.stop();
    await db.drop();
  }
});
