import { expect, test } from "./fixtures";
import {
  button,
  column,
  count,
  expectBottom,
  expectTop,
  inSight,
  jump,
  open,
  reload,
  scrollTo,
  scrollUntil,
  settle,
  total,
} from "./page";

const counts = (requests) => requests.filter((url) => /\/(count|landmarks)/.test(url));
const pager = (page) =>
  page.getByRole("navigation", { name: "Pages" }).locator("> :not(:first-child):not(:last-child)");

test("Count gives a dated total that a sort keeps and a filter clears", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/items?filter[id][gt]=45");
  await expect(total(page)).toBeEmpty();
  await expect(button(page, "Quick estimate")).toHaveCount(0);
  await expect(page.getByRole("rowheader").first()).toHaveText("");
  await count(page);
  await expect(total(page)).toHaveText("12,300 rows");
  await expect(page.locator("time", { hasText: /^at \d/ })).toBeVisible();
  await expect(page.getByRole("rowheader").first()).toHaveText("1");

  await button(page, "id").click();
  await button(page, "id").click();
  await expectTop(page, 12_345);
  await scrollTo(page, 1);
  await expectBottom(page, 46);
  await page.getByRole("button", { name: "Remove the filter" }).click();
  await expect(total(page)).toBeEmpty();
  await page.goBack();
  await settle(page);
  await expect(total(page)).toBeEmpty();
  expect(counts(requests)).toHaveLength(1);
});

test("a count after a jump numbers the rows where they stand", async ({ page }) => {
  const expectNumbered = (number) =>
    expect(page.getByRole("row", { selected: true }).getByRole("rowheader")).toHaveText(number);
  await open(page, "/tables/huge?start=1234567&at=5");
  await count(page);
  await expectNumbered("1,234,567");
  await expectTop(page, 1_234_567);
  await jump(page, "Value of id", 99_001);
  await expectNumbered("99,001");

  await button(page, "id").click();
  await expectTop(page, 1);
  await expect(button(page, "Count")).toBeVisible();
  await button(page, "id").click();
  await expect(button(page, "Count in this order")).toBeVisible();
  await count(page);
  await jump(page, "Row", 1_999_000);
  await expectTop(page, 1001);
});

test("a count shows progress and offers an estimate, and Cancel stops it in the database", async ({
  page,
  site,
}) => {
  await open(page, "/tables/items");
  await page.route(
    "**/items/landmarks",
    (route) => route.continue({ url: `${site.url}/api/tables/endless/landmarks` }),
    { times: 1 },
  );
  await button(page, "Count").click();
  await expect.poll(() => site.database.isBusy(site.db)).toBe(true);
  const answered = page.waitForResponse(/mode=estimate/);
  await button(page, "Quick estimate").click();
  const { count: estimate } = (await (await answered).json()).data;
  const rounded = estimate.toLocaleString("en-US", { maximumSignificantDigits: 3 });
  await expect(total(page)).toHaveText(`Counting… about ${rounded} rows`);
  // There are 12,345. Live statistics are from a small sample, which differs from run to run.
  if (!site.database.hasLiveStatistics) expect(rounded).toMatch(/^12,[34]00$/);
  await button(page, "Cancel").click();
  await expect.poll(() => site.database.isBusy(site.db)).toBe(false);
  await expect(total(page)).toHaveText(/^ ?about/);

  await page.evaluate(() => {
    const stream = new ReadableStream({ start: (controller) => (window.landmarks = controller) });
    window.fetch = async () => new Response(stream.pipeThrough(new TextEncoderStream()));
    window.landmarks.enqueue('{"row":1,"cursor":"a"}\n{"row":5001,"cursor":"b"}\n{"row":');
  });
  await button(page, "Count").click();
  await expect(total(page)).toHaveText(/Counting… 5,000 of about/);
  await page.evaluate(() => window.landmarks.close());
  await expect(page.getByText("The count was cut off.")).toBeVisible();
});

for (const table of ["items", "a_view"]) {
  test(`numbered pages of ${table} are those visited and the next, and after a count all`, async ({
    page,
    requests,
  }) => {
    await open(page, `/tables/${table}?filter[id][lte]=1000`);
    await button(page, "Pages").click();
    await page.getByLabel("Rows a page").selectOption("20");
    await expect(pager(page)).toHaveText(["1", "2"]);
    for (let number = 2; number <= 8; number++) {
      await button(page, `Page ${number}`).click();
      await expectTop(page, number * 20 - 19);
    }
    await expect(page.getByText("rows 141-160")).toBeVisible();
    await expect(column(page, 1)).toHaveCount(20);
    await page.goBack();
    await expectTop(page, 121);
    await expect(pager(page)).toHaveText(["1", "…", "6", "7", "8", "9"]);
    await button(page, "Next page").click();
    await expect(page).toHaveURL(/at=141/);
    await reload(page);
    await expect(button(page, "Page 8")).toHaveAttribute("aria-current", "page");
    expect(requests.join()).not.toMatch(/count|landmarks|[?&]page=/);

    await count(page);
    await expect(pager(page)).toHaveText(["1", "…", "7", "8", "9", "…", "50"]);
    await button(page, "Page 50").click();
    await expectBottom(page, 1000);
    await expect(button(page, "Next page")).toBeDisabled();
    await button(page, "Page 1").click();
    await expectTop(page, 1);
  });
}

test("pages after a jump have no numbers until a count, and page= opens one", async ({ page }) => {
  await open(page, "/tables/items?view=pages&limit=20&percent=100");
  await expectBottom(page, 12_345);
  await button(page, "Previous page").click();
  await expectTop(page, 12_306);
  await expect(page.getByText("Count to number these pages")).toBeVisible();
  await count(page);
  await expect(page.getByText("rows 12,301-12,320")).toBeVisible();

  await open(page, "/tables/items?page=3&limit=50");
  expect((await inSight(page))[0]).toBe(101);
  await button(page, "Scroll").click();
  await expectTop(page, 101);
  await open(page, "/tables/items?page=900");
  await button(page, "Go to the last page").click();
  await expect(column(page, 1).last()).toBeAttached();
  await scrollTo(page, 1);
  await expectBottom(page, 12_345);
});

test("within a numbered page, the row being read is kept and can be gone to", async ({ page }) => {
  await open(page, "/tables/items?view=pages");
  await scrollUntil(page, 51);
  await expect(page).toHaveURL(/at=51/);
  await page.reload();
  await expectTop(page, 51);
  await expect(page.getByText("rows 1-100")).toBeVisible();
  await expect(page.getByRole("grid")).toBeFocused();

  await count(page);
  await jump(page, "Row", 1250);
  await expectTop(page, 1250);
  await expect(page).toHaveURL(/at=1250/);
  await page.getByLabel("Rows a page").selectOption("500");
  await expect(page.getByText("rows 1,001-1,500")).toBeVisible();
  await expectTop(page, 1250);
  await page.getByRole("grid").press("Control+End");
  await expectBottom(page, 12_345);
});
