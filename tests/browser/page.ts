import { expect } from "./fixtures";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const column = (page, n) => page.locator(`[role=gridcell][aria-colindex="${n + 1}"]`);
export const total = (page) => page.getByRole("status");

/** Opens a page and waits for React to take it over, which it shows by focusing the grid. */
export async function open(page, path) {
  await page.goto(path);
  await expect(page.getByRole("grid")).toBeFocused();
}

/** The first cell of each row that is in sight, by at least half. */
export function inSight(page) {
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

/** Scrolls a few rows each frame until this id is at the top. Gives the frames that showed a gap. */
export function scrollUntil(page, id, rowsAFrame = 20) {
  return page.getByRole("grid").evaluate(
    async (grid, [id, rowsAFrame]) => {
      let gaps = 0;
      for (;;) {
        await new Promise(requestAnimationFrame);
        const { left, top } = grid.getBoundingClientRect();
        const rowAt = (y) => document.elementFromPoint(left + 60, top + y).closest("[role=row]");
        if (!rowAt(49) || !rowAt(grid.clientHeight - 40)) gaps++;
        if (!rowAt(49)) continue;
        const rows = id - Number(rowAt(49).querySelector("[role=gridcell]").textContent);
        if (rows === 0) return gaps;
        grid.scrollBy({ top: 30 * Math.max(-rowsAFrame, Math.min(rows, rowsAFrame)) });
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
