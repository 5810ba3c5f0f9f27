import BetterSqlite from "better-sqlite3";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { startServer } from "../support/command";
import { expect, test } from "./fixtures";
import { button, expectTop, open, scrollUntil } from "./page";

test("Export downloads the whole view, wherever it is scrolled to", async ({ page, site }) => {
  await open(page, "/tables/items?filter[score]=7&sort=-id&fields=id,name&start=5000");
  await button(page, "Export").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: /^CSV/ }).click(),
  ]);
  const rows = await site.db.query("SELECT id, name FROM items WHERE score = 7 ORDER BY id DESC");
  expect(download.suggestedFilename()).toBe("items.csv");
  expect(readFileSync(await download.path(), "utf8")).toBe(
    `\uFEFFid,name\r\n${rows.map(({ id, name }) => `${id},${name}\r\n`).join("")}`,
  );
});

test("a file's first sort shows its index being built, while browsing goes on", async ({
  page,
}) => {
  const folder = mkdtempSync(path.join(tmpdir(), "rowseek-browser-"));
  writeFileSync(
    path.join(folder, "a.csv"),
    `id\n${Array.from({ length: 900 }, (_, i) => 900 - i).join("\n")}`,
  );
  const server = await startServer(["a.csv", "--data-dir", "."], { cwd: folder });
  // Another writer keeps the build waiting.
  const writer = new BetterSqlite(path.join(folder, "imports.sqlite")).exec("BEGIN IMMEDIATE");
  try {
    await open(page, `${server.url}/tables/a`);
    await expectTop(page, 900);
    await page.keyboard.press("s");
    const progress = page.getByRole("progressbar", { name: /Indexing id/ });
    await expect(progress).toBeVisible();
    await expectTop(page, 1);
    await scrollUntil(page, 300);
    writer.close();
    await expect(progress).toBeHidden();
    await expect(button(page, "No index for this order")).toBeHidden();
    expect((await server.json("/api/tables/a/rows?sort=id")).meta.indexed).toBe(true);
  } finally {
    writer.close();
    await server.stop();
    rmSync(folder, { recursive: true });
  }
});

test("a file's page shows what its import left out and converted", async ({ page }) => {
  const folder = mkdtempSync(path.join(tmpdir(), "rowseek-browser-"));
  writeFileSync(path.join(folder, "a.csv"), "<b>Sales</b>\n\nid,price\n1,$10.00\n2,$9.50\n3,NA\n");
  const server = await startServer(["a.csv", "--data-dir", "."], { cwd: folder });
  try {
    await open(page, `${server.url}/tables/a?sort=price&nulls=last`);
    await expectTop(page, 2);
    await button(page, "Import report: 2 notes").click();
    const report = page.getByRole("dialog", { name: "Import report" });
    await expect(report).toContainText('Left out lines 1-2, from "<b>Sales</b>"');
    await expect(report).toContainText('is read as 10, in $; 1 value such as "NA" on line 6');
  } finally {
    await server.stop();
    rmSync(folder, { recursive: true });
  }
});
