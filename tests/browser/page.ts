import AxeBuilder from "@axe-core/playwright";
import { expect } from "./fixtures";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const column = (page, n) => page.locator(`[role=gridcell][aria-colindex="${n + 1}"]`);
export const total = (page) => page.getByRole("status");

/** Waits for React to take the page over, which it shows by focusing the grid. */
export const expectReady = (page) => expect(page.getByRole("grid")).toBeFocused();

export async function open(page, path) {
  await page.goto(path);
  await expectReady(page);
}

export async function reload(page) {
  await page.reload();
  await expectReady(page);
}

/** Clicks a button on a page with no grid. The server draws it, and it does nothing until React has taken it over. */
export async function clickWhenReady(page, name) {
  const isReady = (element) => Object.keys(element).some((key) => key.startsWith("__reactProps"));
  await expect.poll(() => button(page, name).evaluate(isReady)).toBe(true);
  await button(page, name).click();
}

/** The first cell of each row that is in sight, by at least half. If the page is being left, the next one answers. */
export function inSight(page) {
  return readInSight(page).catch((error) => {
    if (!/context was destroyed|not attached|Cannot find context/.test(error.message)) throw error;
    return inSight(page);
  });
}

function readInSight(page) {
  return page.getByRole("grid").evaluate((grid) => {
    const top = grid.querySelector("[role=row]").getBoundingClientRect().bottom;
    const bottom = grid.getBoundingClientRect().top + grid.clientHeight;
    return [...grid.querySelectorAll("[role=gridcell][aria-colindex='2']")]
      .map((cell) => ({ text: cell.textContent, middle: cell.getBoundingClientRect().top + 15 }))
      .filter(({ middle }) => middle > top && middle < bottom)
      .map(({ text }) => Number(text));
  });
}

export const expectTop = (page, id) => expect.poll(async () => (await inSight(page))[0]).toBe(id);
export const expectBottom = (page, id) =>
  expect.poll(async () => (await inSight(page)).at(-1)).toBe(id);

export const scrollTo = (page, share) =>
  page
    .getByRole("grid")
    .evaluate((grid, share) => grid.scrollTo({ top: grid.scrollHeight * share }), share);

/**
 * Scrolls a few rows each frame until this id is at the top. Gives the frames that showed a gap. If the top row stays
 * the same for half a minute, it fails with what the page shows then.
 */
export function scrollUntil(page, id, rowsAFrame = 20) {
  return page.getByRole("grid").evaluate(
    async (grid, [id, rowsAFrame]) => {
      let [gaps, atTop, framesThere, timer] = [0, undefined, 0, undefined];
      const { promise: stuck, reject } = Promise.withResolvers();
      const giveUp = () => {
        const { isConnected, scrollTop, scrollHeight } = grid;
        const ending = document.body.innerText.slice(-400);
        const state = { atTop, framesThere, isConnected, scrollTop, scrollHeight, ending };
        reject(new Error(`The scroll is stuck: ${JSON.stringify(state)}`));
      };
      for (timer = setTimeout(giveUp, 30_000); ; framesThere++) {
        await Promise.race([new Promise(requestAnimationFrame), stuck]);
        const { left, top } = grid.getBoundingClientRect();
        const rowAt = (y) => document.elementFromPoint(left + 60, top + y).closest("[role=row]");
        if (!rowAt(49) || !rowAt(grid.clientHeight - 40)) gaps++;
        if (!rowAt(49)) continue;
        const shown = Number(rowAt(49).querySelector("[role=gridcell]").textContent);
        if (shown !== atTop) {
          clearTimeout(timer);
          [atTop, framesThere, timer] = [shown, 0, setTimeout(giveUp, 30_000)];
        }
        if (shown === id) return (clearTimeout(timer), gaps);
        grid.scrollBy({ top: 30 * Math.max(-rowsAFrame, Math.min(id - shown, rowsAFrame)) });
      }
    },
    [id, rowsAFrame],
  );
}

/** Lets frames and timers run for long enough that any request they would make has been made. */
export async function settle(page) {
  await page.waitForTimeout(700);
  await expect(page.locator("[data-busy=true]")).toHaveCount(0);
}

/** Holds back matching requests until the returned function is called. */
export async function hold(page, pattern) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(pattern, (route) => held.then(() => route.continue()).catch(() => {}));
  return release;
}

export async function count(page) {
  await page.getByRole("button", { name: /^Count/ }).click();
  await expect(total(page)).toHaveText(/^[\d,]+ rows?$/);
}

export async function jump(page, label, value) {
  await button(page, "Jump").click();
  await page.getByLabel(label, { exact: true }).fill(String(value));
  await page.keyboard.press("Enter");
}

export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

/** What axe finds wrong with the page. With `impact`, only findings of that weight. */
export async function findings(page, impact = /./) {
  // The usual mode opens another tab each time, for frames from other origins. These pages have none.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] });
  return (await axe.analyze()).violations
    .filter((violation) => impact.test(violation.impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

export const expectAccessible = async (page, screen) =>
  expect(await findings(page, /serious|critical/), screen).toEqual([]);
