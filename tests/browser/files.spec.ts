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
