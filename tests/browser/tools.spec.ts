import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures";
import {
  button,
  clipboard,
  column,
  expectAccessible,
  expectTop,
  open,
  reload,
  scrollUntil,
} from "./page";

const PNG =
  "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de0000000c49444154789c63f8cfc0000003010100c9fe92ef0000000049454e44ae426082";
const PICTURE = PNG + "00".repeat(6000);
const LONG = `${"long ".repeat(200)}end`;
test.use({ permissions: ["clipboard-read", "clipboard-write"], timezoneId: "Asia/Kolkata" });
test.beforeAll(({ site: { db, database } }) =>
  db.exec(`CREATE TABLE kit (id integer PRIMARY KEY, price numeric, note text, doc ${database.types.json}, data ${database.types.bytes});
    INSERT INTO kit VALUES (1, 0.1, '=1+1', '{"a": {"b": {"deep": 7}}}', ${database.bytes(PICTURE)}),
      (2, 0.2, '${LONG}', NULL, ${database.bytes(Buffer.from("<svg onload=alert(1)>").toString("hex"))}), (3, -12, 'a|"b", c', NULL, NULL)`),
);
test.afterAll(({ site }) => site.db.exec("DROP TABLE kit"));

const headers = (page) => page.getByRole("columnheader").filter({ has: page.getByRole("button") });
const details = (page) => page.getByRole("complementary", { name: "Row details" });
const expectCopied = (page) => expect.poll(() => clipboard(page));

test("a block is selected by mouse or keys, summed, and copied whole in each format", async ({
  page,
}) => {
  await open(page, "/tables/kit");
  await column(page, 2).first().hover();
  await page.mouse.down();
  await column(page, 2).nth(1).hover();
  await page.mouse.up();
  await expect(page.getByRole("group", { name: "Selection" })).toContainText("Sum 0.3, mean 0.15");
  await page.keyboard.press("Shift+ArrowDown");
  await page.keyboard.press("Shift+ArrowRight");
  await expect(page.getByRole("gridcell", { selected: true })).toHaveCount(6);
  await expectAccessible(page);
  await page.keyboard.press("Control+c");
  await expectCopied(page).toBe(`0.1\t'=1+1\n0.2\t${LONG}\n-12\t"a|""b"", c"`);

  await column(page, 3).last().click();
  await column(page, 3)
    .first()
    .click({ modifiers: ["Shift"] });
  for (const [format, text] of [
    ["CSV", `note\n'=1+1\n${LONG}\n"a|""b"", c"`],
    [
      "JSON",
      JSON.stringify(
        ["=1+1", LONG, 'a|"b", c'].map((note) => ({ note })),
        null,
        2,
      ),
    ],
    ["Markdown", `| note |\n| --- |\n| =1+1 |\n| ${LONG} |\n| a\\|"b", c |`],
  ]) {
    await button(page, "Copy as…").click();
    await button(page, format).click();
    await expectCopied(page).toBe(text);
  }
  await column(page, 1).last().click();
  for (const [key, cells] of [
    ["Shift+Space", 5],
    ["Escape", 0],
    ["Control+Space", 3],
    ["Control+a", 15],
  ]) {
    await page.keyboard.press(key);
    await expect(page.getByRole("gridcell", { selected: true }), key).toHaveCount(cells);
  }
});

test("a selection longer than the rows in memory is copied whole", async ({ page }) => {
  await open(page, "/tables/items");
  await column(page, 1).nth(2).click();
  await scrollUntil(page, 1500, 25);
  await column(page, 1)
    .getByText("1505")
    .click({ modifiers: ["Shift"] });
  await page.keyboard.press("Control+c");
  await expectCopied(page).toBe(Array.from({ length: 1503 }, (_, i) => i + 3).join("\n"));
});

test("columns are moved, pinned, fitted and found, and the key stays in sight", async ({
  page,
}) => {
  await open(page, "/tables/kit");
  await button(page, "note").hover();
  await page.mouse.down();
  await button(page, "price").hover();
  await button(page, "price").hover();
  await expect(page.locator("[data-drop=before]")).toHaveText("price");
  await page.mouse.up();
  await expect(headers(page)).toHaveText(["id", "note", "price", "doc", "data"]);
  await column(page, 4).first().click();
  await page.keyboard.press(">");
  await expect(page).toHaveURL(/fields=id,note,price,data,doc/);
  await button(page, "Options for price").click();
  await button(page, "Pin").click();
  await reload(page);
  await expect(headers(page)).toHaveText(["id", "price", "note", "data", "doc"]);
  await column(page, 3).first().click();
  await page.keyboard.press("f");
  await expect(column(page, 3).first()).toHaveCSS("width", "1200px");
  const lefts = () =>
    Promise.all([1, 2, 3].map(async (n) => (await column(page, n).first().boundingBox()).x));
  const [key, price, note] = await lefts();
  await page.getByRole("grid").evaluate((grid) => grid.scrollTo({ left: 200 }));
  await expect.poll(lefts).toEqual([key, price, note - 200]);

  await open(page, "/tables/wide");
  await button(page, "Columns").click();
  await page.getByLabel("Find a column").fill("c250");
  await page.keyboard.press("Enter");
  await expect(button(page, "c250")).toBeInViewport();
  await expect(page.getByRole("grid")).toHaveAttribute("aria-activedescendant", "cell_0_250");
});

test("columns too many to name in a request can still be moved, hidden and copied", async ({
  page,
  site,
  requests,
}) => {
  const names = Array.from({ length: 250 }, (_, i) => `q${i}_${"how_likely_".repeat(5)}`);
  await site.db
    .exec(`CREATE TABLE survey (id integer PRIMARY KEY, note text, ${names.map((name) => `${name} integer`)});
    INSERT INTO survey (id, note) VALUES (7, '${LONG}')`);
  await open(page, "/tables/survey");
  await page.keyboard.press(">");
  await expect(column(page, 2)).toHaveText("7");
  await reload(page);
  await column(page, 2).getByText("7").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+c");
  await expectCopied(page).toBe(`${LONG}\t7${"\t".repeat(250)}`);
  await button(page, "Export").click();
  await expect(page.getByRole("dialog")).toContainText("with all its columns");
  expect(requests.join()).not.toContain(names[0]);
  await site.db.exec("DROP TABLE survey");
});

test("text wraps and times turn local on request, with the stored time at hand", async ({
  page,
}) => {
  await open(page, "/tables/notes");
  const timeWidth = async () => (await column(page, 4).first().boundingBox()).width;
  const inUtc = await timeWidth();
  await button(page, "Columns").click();
  await page.getByLabel(/^Show times in Asia/).check();
  await page.getByLabel("Wrap long text").check();
  await page.keyboard.press("Escape");
  await expect(column(page, 4).first()).toHaveText("2030-03-05T15:30:00.123456+05:30");
  expect(await timeWidth()).toBeGreaterThan(inUtc + 35);
  await expect(column(page, 3).last().locator("span")).toHaveCSS("height", "54px");
  await column(page, 4).first().dblclick();
  await expect(details(page)).toContainText("2030-03-05T10:00:00.123456Z");
});

test("the panel folds JSON, shows a picture but no SVG, downloads a blob, and steps by key", async ({
  page,
}) => {
  await open(page, "/tables/kit");
  await expect(column(page, 5).first()).toHaveText("PNG picture (over 300 bytes)");
  await page.keyboard.press("Enter");
  await expect(details(page).getByRole("img", { name: "The picture in data" })).toHaveJSProperty(
    "naturalWidth",
    1,
  );
  await expect(details(page)).not.toContainText("deep");
  await details(page).getByText("b:").click();
  await expect(details(page)).toContainText("deep: 7");
  await expectAccessible(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download data").click(),
  ]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), "hex")]).toEqual([
    "data.png",
    PICTURE,
  ]);
  await page.keyboard.press("j");
  await expect(details(page)).toContainText("long end");
  await expect(details(page).locator("img")).toHaveCount(0);
  await page.keyboard.press("ArrowUp");
  await expect(details(page)).toContainText("=1+1");
});

test("the panel names the rows on both sides of a foreign key, and counts none", async ({
  page,
  requests,
}) => {
  await open(page, "/tables/notes");
  await page.keyboard.press("Enter");
  await details(page).getByRole("link", { name: "800 · item 800" }).click();
  await expectTop(page, 800);
  await expect(page.getByRole("grid")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(details(page).locator("li li")).toHaveText([/^1\b/, /^2\b/]);
  expect(requests.join()).not.toMatch(/count|landmarks|include_total/);
});
