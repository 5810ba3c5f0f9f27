import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { inRoot, ROOT, runTool, step } from "./steps.js";

const SOURCES = [
  "app",
  "components",
  "lib",
  "prisma",
  "next.config.js",
  "tsconfig.json",
  "package-lock.json",
];
const GENERATED = "prisma/generated";
const OUTPUTS = ["dist/cli.js", ".next/BUILD_ID", GENERATED];
const LIBRARY = ["server", "react"];
const STAMP = "dist/source.sha256";

/**
 * Builds, unless the build in place was made from this very source.
 * @param {{ app?: boolean }} [parts] Development leaves the app to Next.js's own compiler.
 */
export async function ensureBuilt({ app = true } = {}) {
  const hash = hashSources();
  const whole = [...OUTPUTS, STAMP].every((file) => existsSync(inRoot(file)));
  if (whole && readFileSync(inRoot(STAMP), "utf8") === hash) return;
  await buildCommand();
  if (!app) return;
  await step("Building the web app", () =>
    runTool("next/dist/bin/next", ["build"], { quiet: true, env: { NODE_ENV: "production" } }),
  );
  writeFileSync(inRoot(STAMP), hash);
}

/** The Prisma clients, the command and the SQLite query process: all but the Next.js app. */
async function buildCommand() {
  await step("Building the server", async () => {
    rmSync(inRoot("dist"), { recursive: true, force: true });
    for (const dialect of readdirSync(inRoot("prisma"))) {
      const schema = `prisma/${dialect}/schema.prisma`;
      if (existsSync(inRoot(schema)))
        await runTool("prisma/build/index.js", ["generate", "--schema", schema], { quiet: true });
    }
    const { build } = await import("esbuild");
    /** @type {import("esbuild").BuildOptions} */
    const common = {
      absWorkingDir: ROOT,
      outdir: "dist",
      bundle: true,
      packages: "external",
      format: "esm",
      target: "node20",
      logLevel: "warning",
    };
    await build({
      ...common,
      entryPoints: {
        cli: "lib/cli/main.ts",
        "sqlite-worker": "lib/db/sqlite/worker.ts",
        "index-worker": "lib/db/store/index-worker.ts",
      },
      platform: "node",
      splitting: true,
    });
    // Apart from the command's chunks, so that other programs' bundlers meet no driver.
    await build({ ...common, entryPoints: LIBRARY.map((name) => `lib/library/${name}.ts`) });
  });
}

/** Only a package needs these. */
export async function buildTypes() {
  await step("Writing the library's types", async () => {
    const { generateDtsBundle } = await import("dts-bundle-generator");
    const entries = LIBRARY.map((name) => ({
      filePath: inRoot(`lib/library/${name}.ts`),
      output: { noBanner: true, exportReferencedTypes: false },
    }));
    generateDtsBundle(entries, { preferredConfigPath: inRoot("tsconfig.json") }).forEach(
      (text, i) => writeFileSync(inRoot(`dist/${LIBRARY[i]}.d.ts`), text),
    );
  });
}

/** By content, since a checkout changes times and not bytes. */
function hashSources() {
  const hash = createHash("sha256");
  /** @param {string} file */
  const add = (file) => {
    if (file === GENERATED) return;
    if (!statSync(inRoot(file)).isDirectory())
      hash.update(`${file}\0`).update(readFileSync(inRoot(file)));
    else for (const name of readdirSync(inRoot(file)).sort()) add(`${file}/${name}`);
  };
  SOURCES.forEach(add);
  return hash.digest("hex");
}
