/** Ten million rows with a primary key and little else. */
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "@playwright/test";
import { findChromium } from "../browser/chromium";
import { hammer } from "./load";
import { inTurn, json, ms, quantile, report, seconds, send, times, watching, whole } from "./tools";

const PAGES = 300;
const ROUNDS = 3;
const median = (values) => quantile(values, 0.5);

/** Follows `next` for so many pages. Gives each page's milliseconds, the rows' ids, and the link to go on by. */
async function walk(first, pages = Infinity) {
  const [each, ids] = [[], []];
  let link = first;
  while (link && each.length < pages) {
    let bytes;
    each.push(1000 * (await seconds(async () => (bytes = await send(link)))));
    const { data, links } = JSON.parse(bytes);
    ids.push(...data.map(({ id }) => id));
    link = links.next;
  }
  return { each, ids, next: link, total: each.reduce((sum, time) => sum + time, 0) };
}

export async function benchUnindexed({ db, url }) {
  const rows = (query, table = "orders") => `${url}/api/tables/${table}/rows?${query}`;
  await walk(rows(""), 1000);
  await benchReadAhead(db, rows);
  await benchSlices(db, rows, url);

  const lists = {
    "By key": "",
    "By a one-column index": "sort=placed",
    "The newest 0.1%, by key": "filter[placed][gte]=2017-08-21T15:40:00Z",
    "The newest 4%, by key": "filter[placed][gte]=2017-08-20T03:00:00Z",
    "The newest 30%, by key": "filter[placed][gte]=2017-08-10T03:00:00Z",
  };
  const first = await inTurn(
    Object.values(lists).map((query) => rows(query)),
    9,
  );
  const later = [];
  for (const query of Object.values(lists)) later.push(median((await walk(rows(query), 50)).each));
  report(
    `${db.name}: the indexes that do exist`,
    ["List", "Page one", "Later pages"],
    Object.keys(lists).map((name, i) => [name, ms(first[i]), ms(later[i])]),
  );
}

async function benchReadAhead(db, rows) {
  const lists = {
    "A number": ["orders", "sort=amount"],
    "Text, descending": ["orders", "sort=-note"],
    "A view with a join": ["order_details", "sort=amount&patient=true"],
  };
  const lines = [];
  for (const [name, [table, query]] of Object.entries(lists)) {
    const [plain, totals, medians, indexed] = [[], [], [], []];
    for (let round = 0; round < (table === "orders" ? ROUNDS : 1); round++) {
      const once = await walk(rows(query, table), 2);
      // Each round has a `truncate` of its own, so that it finds nothing of the last one's in the cache.
      const ahead = await walk(rows(`${query}&max_age=600&truncate=${1000 + round}`, table), PAGES);
      if (
        String(ahead.ids.slice(0, once.ids.length)) !== String(once.ids) ||
        new Set(ahead.ids).size !== PAGES * 100
      )
        throw new Error(`The walk of ${table} by ${query} is wrong.`);
      // This waits for the sort that was started for the next page, so that it slows nothing else.
      await walk(ahead.next, 1);
      plain.push(once.each[1]);
      totals.push(ahead.total);
      medians.push(median(ahead.each));
      indexed.push(median((await walk(rows("truncate=1000"), PAGES)).each));
    }
    const [page, total, usual] = [median(plain), median(totals), median(medians)];
    lines.push([
      name,
      ms(page),
      `${ms(total)}, ${times(total / page)}`,
      `${ms(usual)}, ${times(usual / median(indexed))}`,
    ]);
  }
  report(
    `${db.name}: an order with no index`,
    [
      "Sorted by",
      "One page, without `max_age`",
      `${PAGES} pages with it`,
      "Their median, against a page by key",
    ],
    lines,
  );
}

async function benchSlices(db, rows, url) {
  const [scans, sliced] = [[], []];
  for (let round = 0; round < ROUNDS; round++)
    for (const [results, query] of [
      [scans, "q=zebra"],
      [sliced, "q=zebra&budget_ms=300"],
    ]) {
      const { total, ids } = await walk(rows(query));
      if (String(ids) !== "70,9000001") throw new Error(`${query} found ${ids}.`);
      results.push(total);
    }
  const [scan, slices] = [median(scans), median(sliced)];
  report(
    `${db.name}: a search by scan`,
    ["One scan", "In slices of 300 ms", "Row 70 on screen"],
    [[ms(scan), `${ms(slices)}, ${times(slices / scan)}`, ms(await timeFirstMatch(url))]],
  );
}

/** The median milliseconds from opening a search's address to the frame that shows its first match. */
async function timeFirstMatch(url) {
  const browser = await chromium.launch(await findChromium());
  try {
    const shown = [];
    for (let visit = 0; visit < 5; visit++) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      await page.addInitScript(() => {
        const look = () =>
          /zebra/.test(document.querySelector("[role=grid]")?.textContent)
            ? (window.shownAt = performance.now())
            : requestAnimationFrame(look);
        look();
      });
      await page.goto(`${url}/tables/orders?q=zebra`);
      shown.push(await (await page.waitForFunction(() => window.shownAt)).jsonValue());
      await page.close();
    }
    return median(shown);
  } finally {
    await browser.close();
  }
}

const SORTS = ["amount", "note", "status", "status,amount", "status,note"].flatMap((sort) => [
  sort,
  `-${sort}`,
]);

/** Opens 20 different lists at the same moment, and reads each into its second stretch. */
export async function benchCrowd({ db, url, pid }) {
  const rows = `${url}/api/tables/orders/rows`;
  const link = (await json(rows)).links.next;
  await hammer(link, 3);
  const idle = (await hammer(link, 5)).all;
  const lists = SORTS.flatMap((sort) =>
    ["first", "last"].map(
      (nulls) =>
        `${rows}?sort=${sort}&nulls=${nulls}&max_age=600&truncate=${nulls === "first" ? 200 : 300}`,
    ),
  );
  const beside = [];
  let [failed, done] = [0, false];
  const { seconds: time, megabytes } = await watching(pid, async () => {
    const walks = Promise.all(lists.map((list) => walk(list, 110).catch(() => failed++)));
    void walks.then(() => (done = true));
    while (!done) {
      const { all, errors } = await hammer(link, 0.02);
      beside.push(...all);
      failed += errors;
      await sleep(80);
    }
  });
  const spread = (all) => `${ms(median(all))}, ${ms(quantile(all, 0.95))}`;
  report(
    `${db.name}: 20 unindexed lists at once`,
    [
      "110 pages of each",
      "Peak memory",
      "A page by key, idle: median, p95",
      "Beside them",
      "Errors",
    ],
    [[`${time.toFixed(1)} s`, `${whole(megabytes)} MB`, spread(idle), spread(beside), failed]],
  );
}
