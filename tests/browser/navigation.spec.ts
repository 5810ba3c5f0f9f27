import { expect, test } from "./fixtures";
import {
  button,
  column,
  count,
  expectAccessible,
  expectTop,
  hold,
  open,
  scrollUntil,
  settle,
  total,
} from "./page";

async function find(page, text, best) {
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill(text);
  await expect(page.getByRole("option", { selected: true })).toContainText(best);
}

test("Ctrl+K and the sidebar lead to tables where they were left, and to saved views", async ({
  page,
}) => {
  await open(page, "/tables/items?filter[id][gt]=100");
  await button(page, "Tables and saved views").click();
  await page.getByLabel("Name this view").fill("Past a hundred");
  await page.keyboard.press("Enter");
  await scrollUntil(page, 300);
  await settle(page);
  await find(page, "notes", "notes");
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/tables\/notes$/);
  await page.getByRole("link", { name: "items", exact: true }).click();
  await expectTop(page, 300);
  await expect(page.getByRole("link", { name: /^Past a hundred/ })).toHaveAttribute(
    "href",
    "/tables/items?filter%5Bid%5D%5Bgt%5D=100",
  );
  await expectAccessible(page);
  await find(page, "hundred", "Past a hundred");
  await page.keyboard.press("Enter");
  await expectTop(page, 101);
  await expect(page.getByLabel("Name this view")).toBeVisible();
  await find(page, "last row", "Go to the last row");
  await page.keyboard.press("Enter");
  await expect(page.getByText("item 12345")).toBeVisible();
  await button(page, "Forget the view Past a hundred").click();
  await expect(page.getByRole("list", { name: "Saved views" })).toHaveCount(0);
});

test("keys typed before the palette has loaded go to it, and not to the grid", async ({ page }) => {
  await open(page, "/tables/items");
  const releases = [await hold(page, /_next\/static/), await hold(page, /api\/tables$/)];
  await page.keyboard.press("Control+k");
  await page.keyboard.type("nos");
  await page.keyboard.press("Backspace");
  releases[0]();
  await expect(page.getByRole("combobox")).toBeFocused();
  await page.keyboard.type("tes");
  await expect(page.getByRole("combobox")).toHaveValue("notes");
  await expect(page).toHaveURL(/tables\/items$/);
  await page.keyboard.press("Enter");
  releases[1]();
  await expect(page).toHaveURL(/tables\/notes$/);
});

test("the palette opens on its first line, and presses the page's buttons", async ({ page }) => {
  await open(page, "/tables/items");
  await page.keyboard.press("Control+k");
  await expect(page.getByRole("option").first()).toContainText("a_view");
  await expect(page.getByRole("option").first()).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("grid")).toBeFocused();
  await find(page, "filter", "Filter");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Column", { exact: true })).toBeFocused();
  await page.keyboard.press("Escape");
  await find(page, "follow", "Follow");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/follow=true/);
});

test("a table keeps its widths and its sideways place, but no old count, for a return by the palette", async ({
  page,
}) => {
  const left = () => page.getByRole("grid").evaluate((grid) => grid.scrollLeft);
  await open(page, "/tables/notes");
  // A count reads the rows anew. Until they come, a column is fitted to those that are still on screen.
  const release = await hold(page, /notes\/rows/);
  await count(page);
  await column(page, 3).last().click();
  await page.keyboard.press("f");
  await expect(column(page, 3).first()).toHaveCSS("width", "1200px");
  release();
  await page.getByRole("grid").evaluate((grid) => grid.scrollTo({ left: 300 }));
  for (const table of ["items", "notes"]) {
    await find(page, table, table);
    await page.keyboard.press("Enter");
    await expect(page.getByRole("grid", { name: table })).toBeFocused();
  }
  await expect(column(page, 3).first()).toHaveCSS("width", "1200px");
  await expect.poll(left).toBe(300);
  await expect(total(page)).toHaveText("");
});

test("in a narrow window the sidebar does not cover the table that it led to", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await open(page, "/tables/items");
  await button(page, "Tables and saved views").click();
  await page.getByRole("link", { name: "notes", exact: true }).click();
  await expect(page.getByRole("grid", { name: "notes" })).toBeFocused();
  await expect(button(page, "Tables and saved views")).toHaveAttribute("aria-expanded", "false");
});

test("the table's name stays whole beside a count, at any width", async ({ page }) => {
  await open(page, "/tables/nothing_yet");
  await count(page);
  for (let width = 1400; width >= 380; width -= 20) {
    await page.setViewportSize({ width, height: 700 });
    const cut = await page.locator("h1").evaluate((name) => name.scrollWidth - name.clientWidth);
    expect(cut, `at ${width} pixels`).toBe(0);
  }
});
