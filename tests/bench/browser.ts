import { chromium } from "@playwright/test";
import { findChromium } from "../browser/chromium";
import { ms, quantile, report, whole } from "./tools";

const SCROLL_SECONDS = 20;
/** About 200 rows a second. */
const PIXELS_A_SECOND = 6000;

export async function benchBrowser({ db, url }) {
  const browser = await chromium.launch(await findChromium());
  try {
    const opened = [];
    let page;
    for (let visit = 0; visit < 5; visit++) {
      await page?.close();
      page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      await page.addInitScript(() => {
        const look = () =>
          document.querySelector("[role=gridcell]")
            ? (window.firstRows = performance.now())
            : requestAnimationFrame(look);
        look();
      });
      await page.goto(`${url}/tables/large`, { waitUntil: "networkidle" });
      opened.push(await page.evaluate(() => window.firstRows));
    }
    const bytes = await page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .filter(({ name }) => /\.js/.test(name))
        .reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0),
    );
    const frames = await page.evaluate(scroll, [SCROLL_SECONDS, PIXELS_A_SECOND]);
    const slow = frames.filter((time) => time > 50).length;
    const reached = await page
      .getByRole("gridcell")
      .filter({ hasText: /^\d+$/ })
      .first()
      .textContent();
    report(
      `The browser, on ${db.name}`,
      ["First rows", "JavaScript sent", "Rows scrolled", "Frames", "Over 50 ms"],
      [
        [
          ms(quantile(opened, 0.5)),
          `${whole(bytes / 1000)} KB`,
          whole(Number(reached)),
          whole(frames.length),
          `${((100 * slow) / frames.length).toFixed(2)}%`,
        ],
      ],
    );
  } finally {
    await browser.close();
  }
}

/** Runs in the page. Gives each frame's milliseconds. */
async function scroll([duration, speed]) {
  const scroller = [...document.querySelectorAll("main *")].find(
    (one) =>
      one.scrollHeight > one.clientHeight + 500 &&
      /auto|scroll/.test(getComputedStyle(one).overflowY),
  );
  const frames = [];
  const began = await new Promise(requestAnimationFrame);
  for (let last = began; last < began + duration * 1000;) {
    const now = await new Promise(requestAnimationFrame);
    scroller.scrollTop += ((now - last) * speed) / 1000;
    frames.push(now - last);
    last = now;
  }
  return frames;
}
