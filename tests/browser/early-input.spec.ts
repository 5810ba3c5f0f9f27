// The server sends a page's controls ready drawn, so they can be changed before the page's scripts have come.
import { expect, test } from "./fixtures";
import { column, expectTop, hold } from "./page";

async function changeEarly(page, path, change) {
  const release = await hold(page, /\/_next\/static\/.*\.js/);
  await page.goto(path, { waitUntil: "commit" });
  await change();
  release();
}

test("a table's name that is typed early narrows the list", async ({ page }) => {
  await changeEarly(page, "/", () => page.getByLabel("Find a table").fill("nothing_y"));
  await expect(page.getByRole("listitem")).toHaveText([/^nothing_yet/]);
});

test("a search that is typed early is made", async ({ page }) => {
  await changeEarly(page, "/tables/items", () => page.getByRole("searchbox").fill("item 12345"));
  await expect(column(page, 1)).toHaveText(["12345"]);
  await expect(page.getByRole("searchbox")).toHaveValue("item 12345");
});

test("a page size that is chosen early is used", async ({ page }) => {
  await changeEarly(page, "/tables/items?view=pages", () =>
    page.getByLabel("Rows a page").selectOption("20"),
  );
  await expect(column(page, 1)).toHaveCount(20);
});

test("a box that is ticked early takes effect, and Back undoes it", async ({ page }) => {
  const box = page.getByLabel("In its own order");
  await changeEarly(page, "/tables/a_view", () => box.check());
  await expect(page).toHaveURL(/own_order=true/);
  await expectTop(page, 1);
  await page.goBack();
  await expect(box).not.toBeChecked();
});
