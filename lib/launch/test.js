// `npm test`: install and build if need be, then run every suite.
import { ensureBuilt } from "./build.js";
import { ensureInstalled } from "./install.js";
import { runTool } from "./steps.js";

await ensureInstalled();
await ensureBuilt();
await runTool("vitest/vitest.mjs", ["run"]);
await runTool("@playwright/test/cli.js", ["test"]);
