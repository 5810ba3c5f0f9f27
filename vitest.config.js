import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The files that take longest. They start first, so that no core is left alone with one at the end. */
const SLOW = /sampling|seek|wide|property|faults|cli\/(import|serve)|search-engines/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    const isSlow = ({ moduleId }) => SLOW.test(moduleId.slice(import.meta.dirname.length));
    return [...sorted.filter(isSlow), ...sorted.filter((file) => !isSlow(file))];
  }
}

/** The `mysql` check also has the tests that run on every database, which then run on that one alone. */
function filesFor(check) {
  if (!check) return ["tests/**/*.test.ts"];
  const own = [`tests/outside/${check}.check.ts`, `tests/outside/${check}/*.check.ts`];
  const isShared = (file) =>
    file.endsWith(".test.ts") && /import \{[^}]*\bdatabases\b/.test(readFileSync(file, "utf8"));
  const all = readdirSync("tests", { recursive: true }).map((file) => `tests/${file}`);
  return check === "mysql" ? [...own, ...all.filter(isShared)] : own;
}

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    // Checks that need another program, or minutes, are run by name: see package.json.
    include: filesFor(process.env.ROWSEEK_CHECK),
    globalSetup: "tests/support/global-setup.ts",
    // More workers than this could use up the shared server's connections.
    maxWorkers: Math.min(availableParallelism(), 6),
    // A worker keeps its loaded modules from file to file, so a test must undo whatever it patches.
    isolate: false,
    // A larger young generation, collected on one thread, leaves more of the cores to the tests.
    execArgv: ["--min-semi-space-size=32", "--max-semi-space-size=64", "--single-threaded-gc"],
    sequence: { sequencer: SlowFirst },
    // The order of the files does not depend on earlier runs.
    cache: false,
    // These only end a hung test. No test asserts a duration.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
