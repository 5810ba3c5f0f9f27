import { shopSchema } from "../support/shop";
import { expect, test } from "./fixtures";
import { button, column, findings, open } from "./page";

const chips = (page) => page.getByRole("list", { name: "Filters" }).getByRole("listitem");
const choose = (page, label, option) =>
  page.getByLabel(label, { exact: true }).selectOption({ label: option });

test.beforeAll(({ site }) => site.db.exec(shopSchema(site.database)));

test("a foreign key shows its name, and is filtered by picking one", async ({ page }) => {
  await open(page, "/tables/orders");
  await expect(column(page, 2)).toHaveText(["1 Zed", "2 =Amy", "1 Zed", "NULL", "3"]);
  await button(page, "Filter").click();
  await choose(page, "Column", "customer_id");
  await choose(page, "Column of customers", "country");
  await expect(page.getByLabel("Rows of countries").getByRole("option")).toHaveText([
    "Brazil (BR)",
    "Finland (FI)",
  ]);
  expect(await findings(page)).toEqual([]);
  await page.getByLabel("Find in countries by name").fill("fin");
  await expect(page.getByLabel("Rows of countries").getByRole("option")).toHaveCount(1);
  await page.keyboard.press("Enter");
  await expect(column(page, 1)).toHaveText(["2"]);
  await page.reload();
  await expect(chips(page)).toHaveText(["customer_id.country is Finland (FI)"]);
});

test("tests on a related column and on a member of JSON are joined by or", async ({ page }) => {
  await open(page, "/tables/orders");
  await button(page, "Filter").click();
  await choose(page, "Column", "body");
  await choose(page, "Member of body", "tags");
  await choose(page, "Member of body.tags", "0");
  await page.getByLabel("Value", { exact: true }).fill("red");
  await button(page, "Or…").click();
  await expect(page.getByLabel("Column", { exact: true })).toBeFocused();
  await choose(page, "Column", "customer_id");
  await choose(page, "Column of customers", "name");
  await choose(page, "Condition", "ends with");
  await page.getByLabel("Value", { exact: true }).fill("my");
  await page.keyboard.press("Enter");
  await expect(column(page, 1)).toHaveText(["1", "2"]);
  await expect(chips(page)).toHaveText([
    "body.tags.0 contains red or customer_id.name ends with my",
  ]);
  await page.getByRole("button", { name: "Remove the filter" }).click();
  await expect(column(page, 1)).toHaveCount(5);
});

test("a path joins the grid beside its key, sorts, and is in the address", async ({ page }) => {
  await open(page, "/tables/orders");
  await button(page, "Columns").click();
  await choose(page, "Column of customers", "country");
  await button(page, "Add column").click();
  await page.keyboard.press("Escape");
  await button(page, "customer_id.country").click();
  await button(page, "customer_id.country").click();
  await expect(page).toHaveURL(/sort=-customer_id.country/);
  await page.reload();
  await expect(column(page, 3).filter({ hasNotText: "NULL" })).toHaveText([
    "FI Finland",
    "BR Brazil",
    "BR Brazil",
  ]);
  await page.getByRole("link", { name: "FI", exact: true }).click();
  await expect(column(page, 2)).toHaveText(["Finland"]);
});

test("a summary comes on request, and a bar filters to its rows", async ({ page, requests }) => {
  await open(page, "/tables/items");
  await button(page, "Options for score").click();
  await expect(button(page, "Summary")).toBeVisible();
  expect(requests.join()).not.toContain("summary");
  await button(page, "Summary").click();
  await expect(page.getByRole("definition").first()).toHaveText("11,111");
  expect(await findings(page)).toEqual([]);
  await page.getByRole("button", { name: /^95 to under 100/ }).click();
  await expect(chips(page)).toHaveText(["score ≥ 95", "score < 100"]);
  await expect(column(page, 1).first()).toHaveText("95");
});

test("a summary can be cancelled, which stops its statement", async ({ page, site }) => {
  const busy = () => site.database.isBusy(site.db);
  await page.route("**/summary?*", (route) =>
    route.continue({ url: route.request().url().replace("/quick/", "/endless/") }),
  );
  await open(page, "/tables/quick");
  await button(page, "Options for id").click();
  await button(page, "Summary").click();
  await expect.poll(busy).toBe(true);
  await button(page, "Counting… Cancel").click();
  await expect.poll(busy).toBe(false);
  await expect(button(page, "Summary")).toBeFocused();
});

test("a search ignores accents", async ({ page, site }) => {
  await site.db.exec(
    "CREATE TABLE towns (name text); INSERT INTO towns VALUES ('São Paulo'), ('Oslo')",
  );
  await open(page, "/tables/towns?q=sao");
  await expect(page.locator("mark")).toHaveText(["São"]);
});
