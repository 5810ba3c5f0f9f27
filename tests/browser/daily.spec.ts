import { startServer } from "../support/command";
import { expect, test } from "./fixtures";
import {
  button,
  column,
  count,
  expectTop,
  inSight,
  open,
  reload,
  scrollUntil,
  settle,
  total,
} from "./page";

const ARABIC = `بداية ${"كلمة ".repeat(50)}نهاية`;
test.beforeAll(({ site: { db, database } }) =>
  db.exec(`CREATE TABLE people (id integer PRIMARY KEY, name text, at ${database.types.instant});
    INSERT INTO people VALUES (2, 'Roe, Ida', '2023-06-01T10:00:00Z'), (4, 'Roe', '2023-06-02T00:00:00Z'),
      (6, 'São Paulo', '2023-06-01T23:59:59Z'), (8, '${ARABIC}', NULL);
    CREATE TABLE playlist_track (id integer); CREATE TABLE track (id integer);
    CREATE TABLE evens (id integer PRIMARY KEY, n integer); INSERT INTO evens SELECT 2 * n, n FROM ${database.series(700)}`),
);
test.afterAll(({ site }) =>
  site.db.exec("DROP TABLE people; DROP TABLE playlist_track; DROP TABLE track; DROP TABLE evens"),
);

const chips = (page) => page.getByRole("list", { name: "Filters" }).getByRole("listitem");
async function filter(page, name, condition, value) {
  await button(page, `Options for ${name}`).click();
  await page.getByLabel("Condition").selectOption({ label: condition });
  await page.getByLabel(/^Values?$/).fill(value);
  await button(page, "Add filter").click();
}

test("after a write elsewhere, Count's total, the rows and their numbers agree", async ({
  page,
  site,
}) => {
  await open(page, "/tables/evens?filter[id][lt]=7");
  await site.db.exec("INSERT INTO evens VALUES (1, 0)");
  await count(page);
  await expect(total(page)).toHaveText("4 rows");
  await expect(column(page, 1)).toHaveText(["1", "2", "4", "6"]);
  await expect(page.getByRole("rowheader")).toHaveText(["1", "2", "3", "4"]);

  await open(page, "/tables/evens");
  await scrollUntil(page, 800);
  await settle(page);
  const [top] = await inSight(page);
  await site.db.exec("INSERT INTO evens VALUES (3, 0), (5, 0)");
  await count(page);
  const row = page
    .getByRole("row")
    .filter({ has: page.locator('[aria-colindex="2"]', { hasText: new RegExp(`^${top}$`) }) });
  await expect(row.getByRole("rowheader")).toHaveText(String(top / 2 + 3));
  await expectTop(page, top);
});

test("a time that is a day, a list with a comma and a search without accents each find their rows", async ({
  page,
}) => {
  await open(page, "/tables/people");
  await filter(page, "at", "is", "2023-06-01");
  await expect(column(page, 1)).toHaveText(["2", "6"]);
  await open(page, "/tables/people");
  await filter(page, "name", "is one of", "Roe, Ida\nnobody");
  await expect(column(page, 1)).toHaveText(["2"]);
  await expect(chips(page)).toHaveText(['name is one of "Roe, Ida", nobody']);
  await open(page, "/tables/people");
  await page.getByRole("searchbox").fill("sao");
  await expect(column(page, 1)).toHaveText(["6"]);
});

test("a mistyped filter leaves the other filters' rows, and its chip says why and can be changed", async ({
  page,
}) => {
  await open(page, "/tables/people?filter[id][gt]=2");
  await filter(page, "id", "<", "7x");
  for (const arrive of [() => {}, () => reload(page)]) {
    await arrive();
    await expect(chips(page).last().getByRole("alert")).toContainText("Not applied");
    await expect(column(page, 1)).toHaveText(["4", "6", "8"]);
  }
  await button(page, "Change the filter id < 7x").click();
  await expect(page.getByLabel("Value", { exact: true })).toHaveValue("7x");
  await page.getByLabel("Value", { exact: true }).fill("7");
  await page.keyboard.press("Enter");
  await expect(column(page, 1)).toHaveText(["4", "6"]);
  await expect(chips(page)).toHaveText(["id > 2", "id < 7"]);
});

test("Back from a foreign key brings back the count, the sideways place and the selection", async ({
  page,
  requests,
}) => {
  await page.setViewportSize({ width: 760, height: 600 });
  await open(page, "/tables/notes");
  await count(page);
  await settle(page);
  await page.getByRole("grid").evaluate((grid) => grid.scrollTo({ left: 90 }));
  await column(page, 3).nth(1).click();
  const state = () =>
    page
      .getByRole("grid")
      .evaluate((grid) => [grid.scrollLeft, grid.getAttribute("aria-activedescendant")]);
  const left = await state();
  expect(left[0]).toBeGreaterThan(0);
  await page.getByRole("link", { name: "5", exact: true }).dispatchEvent("click");
  await expectTop(page, 5);
  await page.goBack();
  await expect(total(page)).toHaveText("3 rows");
  await expect.poll(state).toEqual(left);
  expect(requests.filter((url) => /landmarks/.test(url))).toHaveLength(1);
});

test("Enter on the list of tables opens the best match", async ({ page }) => {
  await page.goto("/", { waitUntil: "networkidle" });
  await page.keyboard.type("trac");
  await expect(page.getByRole("listitem")).toHaveText([/^track/, /^playlist_track/]);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/tables\/track$/);
});

test("a long value that is written from the right shows its beginning", async ({ page }) => {
  await open(page, "/tables/people");
  const isShown = await page.getByText(ARABIC).evaluate((value) => {
    const first = new Range();
    first.setStart(value.firstChild, 0);
    first.setEnd(value.firstChild, 1);
    return first.getBoundingClientRect().right <= value.getBoundingClientRect().right + 1;
  });
  expect(isShown).toBe(true);
});

test("only a table of some size warns that its order has no index", async ({ page }) => {
  for (const [path, warnings] of [
    ["people?sort=name", 0],
    ["evens?sort=n", 0],
    ["items?sort=name&filter[id][lt]=5", 1],
  ]) {
    await open(page, `/tables/${path}`);
    await settle(page);
    await expect(button(page, "No index for this order"), path).toHaveCount(warnings);
  }
});

test("the focus goes on to something useful when a chip or a menu goes", async ({ page }) => {
  const grid = page.getByRole("grid");
  await open(page, "/tables/people?filter[id][gt]=2&filter[id][lt]=9");
  await button(page, "Remove the filter id > 2").press("Enter");
  await expect(button(page, "Remove the filter id < 9")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(grid).toBeFocused();
  for (const leave of [
    () => page.keyboard.press("Escape"),
    () => button(page, "Hide column").press("Enter"),
  ]) {
    await page.keyboard.press("m");
    await expect(page.getByLabel("Condition")).toBeFocused();
    await leave();
    await expect(grid).toBeFocused();
  }
});

test("rows come by themselves once a server has restarted", async ({ page, site }) => {
  let server = await startServer([site.db.url]);
  try {
    await open(page, `${server.url}/tables/people`);
    await server.stop();
    await button(page, "id").click();
    await button(page, "id").click();
    await expect(page.getByText("Trying again shortly")).toBeVisible();
    server = await startServer([site.db.url, "--port", new URL(server.url).port]);
    await expect(column(page, 1)).toHaveText(["8", "6", "4", "2"]);
  } finally {
    await server.stop();
  }
});
