/**
 * On an overloaded machine, headless Chromium now and then stops drawing a page for good, while its scripts and timers
 * go on. No click or scroll can end then. A test that failed so is run again, and any other failure stands.
 */
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export async function retryOnlyAfterStall({ page }, provide, test) {
  // A retry runs in another process, so it learns of the stall from a file.
  const note = path.join(test.project.outputDir, `${test.testId}.stalled`);
  if (test.retry > 0 && !existsSync(note))
    throw new Error("Not run again: the browser was still drawing when this test failed.");
  await provide();
  if (test.status === test.expectedStatus || !(await hasStalled(page))) return;
  mkdirSync(test.project.outputDir, { recursive: true });
  writeFileSync(note, "");
}

/** A page that has closed, or whose own script hangs, has not stalled. */
function hasStalled(page) {
  const noFrame = page.evaluate(
    () =>
      new Promise((answer) => {
        requestAnimationFrame(() => answer(false));
        setTimeout(answer, 5000, true);
      }),
  );
  return Promise.race([noFrame.catch(() => false), sleep(10_000, false, { ref: false })]);
}
