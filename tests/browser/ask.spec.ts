import { expect, test } from "./fixtures";
import { button, clipboard, column, expectBottom, expectTop, inSight, jump, open } from "./page";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("a click sorts, a shift-click adds a column, and Back undoes it", async ({ page, site }) => {
  const expectOrder = async (order) => {
    const ids = (await site.db.query(`SELECT id FROM items ORDER BY ${order} LIMIT 20`)).map(
      ({ id }) => id,
    );
    await expect.poll(async () => (await inSight(page)).slice(0, 20)).toEqual(ids);
  };
  await open(page, "/tables/items?last_id=500");
  await button(page, "score").click();
  await expectOrder("score, id");
  await button(page, "score").click();
  await expectOrder("score DESC, id DESC");
  await button(page, "name").click({ modifiers: ["Shift"] });
  await expectOrder("score DESC, name, id");
  await page.goBack();
  await expectOrder("score DESC, id DESC");
  await expect(page.getByRole("columnheader", { name: "score" })).toHaveAttribute(
    "aria-sort",
    "descending",
  );

  await button(page, "No index for this order").click();
  await button(page, "Copy the statement").click();
  expect(await clipboard(page)).toMatch(/^CREATE INDEX .*(["`])items\1 \(\1score\1, \1id\1\);$/);
  await page.keyboard.press("Escape");
  await button(page, "score").click();
  await expectOrder("id");
  await expect(button(page, "No index for this order")).toHaveCount(0);
});

test("filters suit their column, and are chips that can be removed", async ({ page }) => {
  async function filter(name, condition, value) {
    await button(page, "Filter").click();
    await page.getByLabel("Column", { exact: true }).selectOption(name);
    await page.getByLabel("Condition").selectOption({ label: condition });
    if (value) await page.getByLabel(/^Values?$/).fill(value);
    await button(page, "Add filter").click();
  }
  await open(page, "/tables/notes");
  await filter("done", "is false");
  await expect(column(page, 1)).toHaveText(["2", "3"]);
  await filter("at", "is on or after", "2031-01-01 00:00");
  await expect(column(page, 1)).toHaveText(["3"]);
  await filter("id", "is one of", "1\n2");
  await expect(page.getByText("No rows match")).toBeVisible();
  await expect(page.getByRole("list", { name: "Filters" }).getByRole("listitem")).toHaveText([
    "done is false",
    "at ≥ 2031-01-01 00:00",
    "id is one of 1, 2",
  ]);
  await page.getByRole("button", { name: "Remove the filter at" }).click();
  await expect(column(page, 1)).toHaveText(["2"]);
  await filter("body", "contains", "nothing & more");
  await button(page, "Clear the filters").click();
  await expect(column(page, 1)).toHaveCount(3);
  await filter("id", "is", "abc");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Not applied");
});

test("a column's most common values come on request, and each is a filter", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/items");
  await button(page, "Options for score").click();
  await expect(button(page, "Most common values")).toBeVisible();
  expect(requests.join()).not.toContain("facets");
  await button(page, "Most common values").click();
  await button(page, "NULL 1,234").click();
  await expect.poll(async () => (await inSight(page)).slice(0, 2)).toEqual([10, 20]);
});

test("jumps to the end, the top, a value and a percentage count nothing", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/huge");
  await button(page, "Jump").click();
  await expect(page.getByLabel("Row", { exact: true })).toBeDisabled();
  await button(page, "End").click();
  await expectBottom(page, 2_000_000);
  await jump(page, "Value of id", 777_000);
  await expectTop(page, 777_000);
  await jump(page, "Percent", 75);
  await expect
    .poll(async () => Math.abs((await inSight(page))[0] - 1_500_000))
    .toBeLessThan(100_000);
  await button(page, "Jump").click();
  await button(page, "Top").click();
  await expectTop(page, 1);
  expect(requests.join()).not.toMatch(/count|landmarks/);
});

test("the calendar dims empty periods, goes to a day, and charts only when asked", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/notes");
  await button(page, "Jump").click();
  await expect(button(page, "2031")).toBeDisabled();
  await button(page, "2030").click();
  await expect(button(page, "Apr")).toBeDisabled();
  await button(page, "Mar").click();
  await button(page, "20").click();
  await expect(page.getByRole("row", { selected: true })).toContainText("2030-03-20");
  expect(page.url()).toContain("sort=at");
  expect(requests.join()).not.toContain("include_total");

  await button(page, "at").click();
  await button(page, "Jump").click();
  await button(page, "Rows per year").click();
  await button(page, "2030 2").click();
  await button(page, "Go to 2030").click();
  await expect(page.getByRole("row", { selected: true })).toContainText("2030-03-20");
});

test("Use this view gives an address that answers with the same rows", async ({ page }) => {
  await open(
    page,
    "/tables/o'k%2Fq%5D1?sort=-id&filter[id][lt]=9007199254740995&fields=id&include_total=true",
  );
  await button(page, "Use this view").click();
  await button(page, "Copy the API URL").click();
  const url = await clipboard(page);
  const { data, meta } = await (await fetch(url)).json();
  expect([data, meta.total]).toEqual([
    [{ id: "9007199254740994" }, { id: "9007199254740993" }],
    undefined,
  ]);
  await button(page, "Copy the curl line").click();
  expect(await clipboard(page)).toBe(`curl '${url}'`);
  expect(url).not.toContain("'");
});
