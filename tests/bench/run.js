// `npm run bench`: bundles the benchmark and the baselines that it measures against, then runs it.
import { build } from "esbuild";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { inRoot, runTool, step } from "../../scripts/steps.js";

// The baselines are route handlers of a Next.js app with nothing else in it.
const APP = {
  "app/[name]/route.js": "export const GET = (request) => globalThis.baseline(request);",
  "next.config.js": `export default { agentRules: false, turbopack: { root: ${JSON.stringify(inRoot("."))} } };`,
  "package.json": '{ "type": "module" }',
};

if (!existsSync(inRoot(".bench/next/.next/BUILD_ID")))
  await step("Building the baselines", async () => {
    mkdirSync(inRoot(".bench/next/app/[name]"), { recursive: true });
    for (const [file, text] of Object.entries(APP))
      writeFileSync(inRoot(`.bench/next/${file}`), text);
    await runTool("prisma/build/index.js", ["generate", "--schema", "tests/bench/schema.prisma"], {
      quiet: true,
    });
    await runTool("next/dist/bin/next", ["build", ".bench/next"], { quiet: true });
  });
await build({
  entryPoints: ["tests/bench/main.ts", "tests/bench/baselines.ts"],
  outdir: ".bench",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  logLevel: "warning",
});
await import("../../.bench/main.js");
