import type { Progress } from "@/lib/db/dialect/driver";

const BAR_WIDTH = 30;

/** A bar on a terminal; elsewhere, a line for every fifth of the work. */
export function showProgress(title: string): { update: Progress; clear(): void } {
  const { stderr } = process;
  let shown = -1;
  return {
    update(done, step) {
      const percent = Math.floor(done * 100);
      if (stderr.isTTY) {
        const bar = "█".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
        stderr.write(`\r${title} ${bar} ${percent}% ${step}\x1b[K`);
      } else if (Math.floor(percent / 20) > shown) {
        shown = Math.floor(percent / 20);
        stderr.write(`${title}: ${percent}% (${step})\n`);
      }
    },
    clear() {
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}
