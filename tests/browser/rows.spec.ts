import { startServer } from "../support/command";
import { sqlite } from "../support/databases";
import { expect, test } from "./fixtures";
import { button, clickWhenReady, clipboard, column, open } from "./page";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("the list leads to a table whose cells are only ever text", async ({ page, requests }) => {
  await page.goto("/");
  await page.getByRole("link", { name: "o'k/q]1", exact: true }).click();
  await expect(column(page, 1)).toHaveText([
    "9007199254740993",
    "9007199254740994",
    "9007199254740995",
  ]);
  await expect(column(page, 2)).toHaveText([
    '<img src=x onerror="document.title=1">',
    "empty",
    "NULL",
  ]);
  await expect(page).toHaveTitle("o'k/q]1 · Rowseek");
  // The home page asks for its comments and estimates, if there is time before the click.
  expect(requests.filter((url) => !String(url).endsWith("/api/overview"))).toEqual([]);
});

test("each kind of value looks like itself, and only http(s) is a link", async ({ page }) => {
  await open(page, "/tables/notes");
  const values = page.getByRole("row").nth(1).locator("[data-look]");
  expect(await values.evaluateAll((spans) => spans.map((span) => span.dataset.look))).toEqual([
    "number",
    "number",
    "url",
    "time",
    "boolean",
    "json",
    "bytes",
  ]);
  await expect(values).toHaveText([
    "1",
    "800 item 800",
    "https://docs.example/a",
    "2030-03-05T10:00:00.123456Z",
    /true|1/,
    '{"n": 9007199254740993}',
    "0x00ff (2 bytes)",
  ]);
  await expect(values.first()).toHaveCSS("text-align", "right");
  await expect(column(page, 3).getByRole("link")).toHaveCount(1);
});

test("a huge cell is cut in the query, and loads whole on demand", async ({ page }) => {
  const whole = `${"long ".repeat(10_000)}end`;
  const response = await page.goto("/tables/notes?fields=id,body");
  expect(await response.text()).not.toContain("long ".repeat(100));
  await expect(page.getByRole("grid")).toBeFocused();
  await column(page, 2).last().dblclick();
  const details = page.getByRole("complementary", { name: "Row details" });
  await expect(details).toContainText("2032-07-01");
  await expect(details).not.toContainText("long end");
  await button(page, "Show the whole value").click();
  await expect(details).toContainText(whole);

  await column(page, 1).first().click();
  await expect(details).toContainText("9007199254740993");
  await column(page, 1).last().click();
  await button(page, "Copy body").click();
  await expect.poll(() => clipboard(page)).toBe(whole);
  await button(page, "Copy the row as JSON").click();
  await expect.poll(() => clipboard(page)).toContain('"item": 5');
});

test("the details of a row that has gone say so, and show no other row", async ({ page, site }) => {
  await site.db.exec(
    "CREATE TABLE fleeting (id integer PRIMARY KEY, v text); INSERT INTO fleeting VALUES (1, 'one'), (2, 'two')",
  );
  await open(page, "/tables/fleeting?fields=id");
  await site.db.exec("DELETE FROM fleeting WHERE id = 1");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("complementary")).toContainText("changed or gone");
  await expect(page.getByRole("complementary")).not.toContainText("two");
});

test("a foreign key leads to the row that it names", async ({ page }) => {
  await open(page, "/tables/notes");
  await page.getByRole("link", { name: "5", exact: true }).click();
  await expect(column(page, 2)).toHaveText(["item 5"]);
});

test("an empty table, a bad parameter and a wrong name each say so", async ({ page }) => {
  await page.goto("/tables/nothing_yet");
  await expect(page.getByText("This table is empty.")).toBeVisible();
  await page.goto("/tables/items?sort=nope");
  await expect(page.getByText('sort: items has no column "nope".')).toBeVisible();
  await clickWhenReady(page, "Start over");
  await expect(column(page, 1).first()).toHaveText("1");
  expect((await page.goto("/tables/nope")).status()).toBe(404);
  await expect(page.getByText("No such table")).toBeVisible();
});

test("a column's note is in sight, and a lasting fault offers no retry", async ({ page }) => {
  // Only a SQLite file can lack a collation.
  const db = await sqlite.create();
  const { connection } = db;
  const version = connection.pragma("schema_version", { simple: true });
  connection.unsafeMode(true)
    .exec(`CREATE TABLE contacts (name TEXT COLLATE NOCASE); INSERT INTO contacts VALUES ('a'), ('B');
    CREATE VIEW quoted AS SELECT name FROM contacts;
    PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'LOCALIZED') WHERE name = 'contacts';
    PRAGMA schema_version = ${version + 10}; PRAGMA writable_schema = RESET`);
  const server = await startServer([db.url]);
  await open(page, `${server.url}/tables/contacts?sort=name`);
  await expect(column(page, 1)).toHaveText(["B", "a"]);
  await expect(page.getByRole("note")).toContainText(/name: .*LOCALIZED.*binary order/);
  await page.goto(`${server.url}/tables/quoted`);
  await expect(page.getByText("no such collation sequence")).toBeVisible();
  await expect(button(page, "Retry")).toHaveCount(0);
  await server.stop();
  await db.drop();
});
