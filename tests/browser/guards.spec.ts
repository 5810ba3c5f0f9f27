import { once } from "node:events";
import { createServer } from "node:http";
import { startServer } from "../support/command";
import { expect, test } from "./fixtures";

test("the sign-in form leads to the page that was asked for", async ({ page, site }) => {
  const server = await startServer([site.db.url, "--token", "open-sesame"]);
  try {
    await page.goto(`${server.url}/tables/items?sort=-id`);
    for (const token of ["wrong", "open-sesame"]) {
      await page.getByLabel("Token").fill(token);
      await page.keyboard.press("Enter");
      await expect(
        page.getByText(token === "wrong" ? "That is not the token." : "item 12345"),
      ).toBeVisible();
    }
    expect(
      await page.evaluate(async () => [document.cookie, (await fetch("/api/tables")).status]),
    ).toEqual(["", 200]);
    await expect(page.getByRole("grid")).toBeFocused();
    await page.getByRole("button", { name: "Use this view" }).click();
    await expect(page.getByText('curl -H "Authorization: Bearer $ROWSEEK_TOKEN"')).toBeVisible();
  } finally {
    await server.stop();
  }
});

test("another site's page cannot start a count, and its link to a slow view waits for a click", async ({
  page,
  site,
}) => {
  const html = `<img src="${site.url}/api/tables/endless/count"><a href="${site.url}/tables/items?sort=-score">slow</a>`;
  const other = createServer((_request, response) =>
    response.setHeader("content-type", "text/html").end(html),
  );
  await once(other.listen(0, "127.0.0.1"), "listening");
  try {
    // The page finishes loading only because its image was refused.
    await page.goto(`http://127.0.0.1:${other.address().port}`);
    expect(await site.database.isBusy(site.db)).toBe(false);
    await page.getByText("slow").click();
    await page.getByRole("link", { name: "Show the rows" }).click();
    await expect(page.getByRole("gridcell").first()).toBeVisible();
  } finally {
    other.close();
  }
});
