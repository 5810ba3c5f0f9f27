import { startServer } from "../support/command";
import { expect, test } from "./fixtures";
import { button, clickWhenReady, expectTop, inSight, open, scrollUntil, settle } from "./page";

/** Makes every slice of a scan its own request, and lets them through one by one until `letAll` is called. */
async function stepScans(page) {
  const waiting = [];
  let free = false;
  await page.route(/budget_ms=/, (route) => {
    const go = () =>
      route
        .continue({
          url: route
            .request()
            .url()
            .replace(/budget_ms=\d+/, "budget_ms=0"),
        })
        .catch(() => {});
    return free ? go() : waiting.push(go);
  });
  return {
    async letOne() {
      await expect.poll(() => waiting.length).toBeGreaterThan(0);
      await waiting.shift()();
    },
    letAll() {
      free = true;
      for (const go of waiting.splice(0)) go();
    },
  };
}

test("matches appear as a scan finds them, and it can be stopped and carried on", async ({
  page,
  site,
  requests,
}) => {
  await site.db.exec(`CREATE TABLE stable (id integer PRIMARY KEY, note text);
    INSERT INTO stable SELECT n, CASE WHEN n IN (2070, 39000) THEN 'zebra' ELSE 'horse' END FROM ${site.database.series(40_000)}`);
  await open(page, "/tables/stable");
  await settle(page);
  const scans = await stepScans(page);
  await page.getByRole("searchbox").fill("zebra");
  await scans.letOne();
  await expect(page.getByText("Looked at 2,000 rows, with no match yet.")).toBeVisible();
  await expect(page.getByText(/No rows/)).toHaveCount(0);
  await scans.letOne();
  await expect(page.getByText("Looked at 4,000 rows, with 1 match so far.")).toBeVisible();
  expect(await inSight(page)).toEqual([2070]);

  await button(page, "Stop").click();
  const asked = requests.length;
  scans.letAll();
  await settle(page);
  expect(requests).toHaveLength(asked);
  await button(page, "Continue").click();
  // More pages than are kept in memory lie between the two matches.
  await expect(page.getByText("End of the rows")).toBeVisible();
  expect(await inSight(page)).toEqual([2070, 39000]);
  await expect(button(page, "Stop")).toHaveCount(0);

  await page.getByRole("searchbox").fill("unicorn");
  await expect(page.getByText("No rows match")).toBeVisible();
});

test("one sort serves a scroll, until Refresh or a reload", async ({ page, site }) => {
  const { db, database } = site;
  await db.exec(`CREATE TABLE ranks (id integer PRIMARY KEY, place integer);
    INSERT INTO ranks SELECT n, n FROM ${database.series(2000)}`);
  await open(page, "/tables/ranks?sort=place");
  await db.exec("DELETE FROM ranks WHERE id IN (1, 601)");
  await scrollUntil(page, 600);
  expect(await inSight(page)).toContain(601);
  await expect(page.getByText(/^Read (just now|.* ago)$/)).toBeVisible();

  await button(page, "Refresh").click();
  await expect.poll(async () => (await inSight(page)).slice(0, 2)).toEqual([600, 602]);
  await db.exec("DELETE FROM ranks WHERE id = 2");
  await open(page, "/tables/ranks?sort=place");
  await expectTop(page, 3);
});

test("a page that runs out of time can be waited for, and Cancel stops its statement", async ({
  page,
  site,
}) => {
  const server = await startServer([site.db.url], { config: { queryTimeoutMs: 400 } });
  const busy = () => site.database.isBusy(site.db);
  try {
    await page.goto(`${server.url}/tables/endless`);
    await clickWhenReady(page, "Wait longer");
    await expect(page.getByRole("timer")).toHaveText("2 s");
    expect(await busy()).toBe(true);
    await button(page, "Cancel").click();
    await expect.poll(busy).toBe(false);
    await expect(button(page, "Wait longer")).toBeVisible();
  } finally {
    await server.stop();
  }
});
