import { expect, test } from "./fixtures";
import { button, expectAccessible, open } from "./page";

const link = (page, name) => page.getByRole("link", { name, exact: true });
const structure = (page, table) => page.getByRole("region", { name: `Structure of ${table}` });

test("the home page explains a table, and its diagram leads to the neighbours", async ({
  page,
  site,
  requests,
}) => {
  await site.db.exec("ANALYZE items");
  await page.goto("/");
  // There are 12,345. Live statistics are from a small sample, and may be a few hundred off.
  await expect(page.getByRole("listitem").filter({ has: link(page, "items") })).toContainText(
    site.database.hasLiveStatistics ? /about 1[123],000 rows/ : "about 12,000 rows",
  );
  await link(page, "Structure of notes").press("Enter");
  const notes = structure(page, "notes");
  // The columns come first. An index for the foreign key may have the same name.
  await expect(notes.getByRole("row", { name: /^item / }).first()).toContainText(
    "Points at items.id",
  );
  await expect(notes.locator("pre")).toContainText("CREATE TABLE");
  await expectAccessible(page);

  await notes.getByRole("list", { name: "Tables that notes points at" }).getByRole("link").click();
  await expect(page).toHaveURL(/\?table=items$/);
  await page.reload();
  await expect(page.getByRole("list", { name: "Tables that point at items" })).toHaveText(
    "notes item",
  );
  await page.setViewportSize({ width: 390, height: 700 });
  expect(await structure(page, "items").evaluate((it) => it.scrollWidth)).toBe(390);
  await button(page, "Close").click();
  await expect(link(page, "Structure of items")).toBeFocused();
  expect(requests.filter((url) => /count|landmarks|rows/.test(url))).toEqual([]);
});

test("among 5,000 tables the best match comes first, and few are drawn", async ({ page }) => {
  const data = Array.from({ length: 5000 }, (_, i) => ({ name: `old_items_${i}`, kind: "table" }));
  data.push({ name: "items", kind: "table" });
  await page.route("**/api/tables", (route) => route.fulfill({ json: { data } }));
  await open(page, "/tables/notes");
  await button(page, "Tables and saved views").click();
  await expect(page.getByText("Type to find the other 4,801.")).toBeVisible();
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox", { name: /^Find a table/ }).fill("items");
  await expect(page.getByRole("dialog").getByRole("option")).toHaveCount(50);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/\/tables\/items$/);
});
