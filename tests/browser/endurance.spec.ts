import { expect, test } from "./fixtures";
import { open, scrollUntil } from "./page";

test("after 100,000 rows of scrolling, few rows are in the page and the heap is flat", async ({
  page,
  context,
}) => {
  test.setTimeout(400_000);
  const devtools = await context.newCDPSession(page);
  async function heapAt(id) {
    await scrollUntil(page, id, 100);
    await devtools.send("HeapProfiler.collectGarbage");
    return (await devtools.send("Runtime.getHeapUsage")).usedSize;
  }
  // Most of the time goes on drawing rows, so few are in sight.
  await page.setViewportSize({ width: 900, height: 300 });
  await open(page, "/tables/huge");
  const [early, late] = [await heapAt(20_000), await heapAt(100_000)];
  expect(await page.getByRole("row").count()).toBeLessThan(200);
  // Keeping those 80,000 rows would take over 15 MB.
  expect(late - early).toBeLessThan(2_000_000);
});
