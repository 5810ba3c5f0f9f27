import { startServer } from "../support/command";
import { expect, test } from "./fixtures";
import {
  button,
  column,
  count,
  expectAccessible,
  expectBottom,
  expectTop,
  hold,
  inSight,
  open,
  scrollUntil,
  settle,
  total,
} from "./page";

let tables = 0;
async function createJobs({ db, database }, rows) {
  const name = `jobs${++tables}`;
  const insert = (count) =>
    db.exec(`INSERT INTO ${name} (state) SELECT 'queued' FROM ${database.series(count)}`);
  await db.exec(`CREATE TABLE ${name} (id ${database.types.serial} PRIMARY KEY, state text)`);
  if (rows > 0) await insert(rows);
  return { name, insert };
}
test.afterEach(({ site }) => site.db.exec(`DROP TABLE jobs${tables}`));

const selected = (page) => page.getByRole("row", { selected: true });
const listening = (page) => page.waitForRequest(/[?&]wait=[1-9]/);

test("Refresh reads the rows anew, and keeps the scroll, the selection and the filters", async ({
  page,
  site,
}) => {
  const { name } = await createJobs(site, 900);
  await open(page, `/tables/${name}?filter[id][gt]=10`);
  await scrollUntil(page, 400);
  await settle(page);
  const [top] = await inSight(page);
  await column(page, 1)
    .getByText(String(top + 8))
    .dblclick();
  await site.db.exec(
    `UPDATE ${name} SET state = 'done'; DELETE FROM ${name} WHERE id IN (50, ${top + 3})`,
  );
  await button(page, "Refresh").click();
  await expect(selected(page)).toHaveText(`${top + 8}done`);
  await expect(page.getByRole("complementary")).toContainText("done");
  expect((await inSight(page)).slice(0, 4)).toEqual([top, top + 1, top + 2, top + 4]);
  await page.getByRole("grid").press("Control+Home");
  await expectTop(page, 11);
});

test("Refresh keeps a selected block on its rows, and says when a count no longer holds", async ({
  page,
  site,
}) => {
  const { name, insert } = await createJobs(site, 9);
  const cells = page.getByRole("gridcell", { selected: true });
  await open(page, `/tables/${name}`);
  await count(page);
  await settle(page);
  await column(page, 1).getByText("4").click();
  for (let i = 0; i < 3; i++) await page.keyboard.press("Shift+ArrowDown");
  await site.db.exec(`DELETE FROM ${name} WHERE id IN (2, 4)`);
  await insert(3);
  await button(page, "Refresh").click();
  await expectBottom(page, 12);
  await expect(cells).toHaveText(["5", "6", "7"]);
  await expect(total(page)).toHaveText("was 9 rows");
  await count(page);
  await expect(total(page)).toHaveText("10 rows");
  await expect(cells).toHaveText(["5", "6", "7"]);
});

test("what is selected during a refresh is the rows on screen, and stays on them", async ({
  page,
  site,
}) => {
  const { name } = await createJobs(site, 9);
  const selection = page.getByRole("group", { name: "Selection" });
  await open(page, `/tables/${name}`);
  await settle(page);
  await site.db.exec(`DELETE FROM ${name} WHERE id = 2`);
  const release = await hold(page, /\/rows/);
  await button(page, "Refresh").click();
  await column(page, 1).getByText("4").click();
  await page.keyboard.press("Control+a");
  await expect(selection).toContainText("18 cells");
  release();
  await expect(selection).toContainText("16 cells");
  await page.keyboard.press("Escape");
  await expect(selected(page)).toHaveText("4queued");
});

test("Follow keeps up at the end, and moves nothing once the person has scrolled away", async ({
  page,
  site,
}) => {
  const { name, insert } = await createJobs(site, 0);
  await open(page, `/tables/${name}`);
  await Promise.all([listening(page), button(page, "Follow").click()]);
  await insert(3);
  await expect(page.locator("[data-new]")).toHaveCount(3);
  for (const [count, last] of [
    [250, 253],
    [700, 953],
    [1, 954],
  ]) {
    await insert(count);
    await expectBottom(page, last);
  }
  await page.getByRole("grid").hover();
  await page.mouse.wheel(0, -900);
  await expect.poll(async () => (await inSight(page)).at(-1)).toBeLessThan(940);
  await settle(page);
  const reading = await inSight(page);
  await insert(12);
  await expect(button(page, "12 new rows")).toBeVisible();
  expect(await inSight(page)).toEqual(reading);
  await expectAccessible(page);
  await button(page, "12 new rows").click();
  await expectBottom(page, 966);
  await insert(1);
  await expectBottom(page, 967);
});

test("a newest-first view gets its new rows at the top, and an order that may miss some says so", async ({
  page,
  site,
}) => {
  const { name, insert } = await createJobs(site, 300);
  await Promise.all([listening(page), open(page, `/tables/${name}?sort=-id&follow=true`)]);
  await column(page, 1).getByText("295").click();
  await insert(2);
  await expectTop(page, 302);
  await expect(selected(page)).toContainText("295");
  await expect(button(page, "May miss new rows")).toHaveCount(site.database.followWarning ? 1 : 0);
  await button(page, "state").click();
  await expect(button(page, "May miss new rows")).toBeVisible();
});

test("it rests in a hidden tab, and recovers when the server comes back", async ({
  page,
  site,
  requests,
}) => {
  const { name, insert } = await createJobs(site, 2);
  let server = await startServer([site.db.url]);
  const setVisibility = (value) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "visibilityState", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);
  try {
    await Promise.all([listening(page), open(page, `${server.url}/tables/${name}?follow=true`)]);
    await Promise.all([page.waitForEvent("requestfailed"), setVisibility("hidden")]);
    const asked = requests.length;
    await insert(1);
    await settle(page);
    expect(requests).toHaveLength(asked);
    await setVisibility("visible");
    await expectBottom(page, 3);

    await server.stop();
    await expect(page.getByText("Trying again")).toBeVisible();
    await insert(2);
    server = await startServer([site.db.url, "--port", new URL(server.url).port]);
    await expectBottom(page, 5);
    await expect(page.getByText("Trying again")).toHaveCount(0);
  } finally {
    await server.stop();
  }
});
