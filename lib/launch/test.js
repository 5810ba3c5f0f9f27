// `npm test`: install and build if need be, then run every suite.
import { ensureBuilt } from "./build.js";
import { ensureInstalled } from "./install.js";
import { runTool } from "./steps.js";

await ensureInstalled();
await ensureBuilt();
if (process.env.npm_lifecycle_event === "check") {
  // `npm run check NAME` runs tests/outside/NAME.check.ts.
  await runTool("vitest/vitest.mjs", ["run"], { env: { ROWSEEK_CHECK: process.argv[2] ?? "*" } });
} else {
  await runTool("vitest/vitest.mjs", ["run"]);
  await runTool("@playwright/test/cli.js", ["test"]);
}
