import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { inRoot, ROOT, runTool, step } from "./steps.js";

const GENERATED = "prisma/generated";
const LIBRARY = ["server", "react"];

/**
 * A part is built again when its sources no longer have the hash in its stamp, or its output is gone.
 * @typedef {{ sources: string[], output: string, stamp: string }} Part
 */
const CLIENTS = {
  sources: ["prisma", "package-lock.json"],
  output: GENERATED,
  stamp: `${GENERATED}/source.sha256`,
};
const COMMAND = {
  sources: [...CLIENTS.sources, "lib", "tsconfig.json", "scripts/build.js"],
  output: "dist/cli.js",
  stamp: "dist/source.sha256",
};
const APP = {
  sources: [...COMMAND.sources, "app", "components", "next.config.js"],
  output: ".next/BUILD_ID",
  stamp: ".next/source.sha256",
};

/**
 * The library reads through its host's PrismaClient, so it never calls a `Driver`'s `load`. This empties those imports.
 * @type {import("esbuild").Plugin}
 */
const WITHOUT_CONNECTORS = {
  name: "without-connectors",
  setup(build) {
    build.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === "dynamic-import" ? { path, namespace: "connector" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "connector" }, () => ({ contents: "" }));
  },
};

/**
 * Builds each part, unless the one in place was made from this very source.
 * @param {{ app?: boolean }} [parts] Development, and most test files, need no build of the Next.js app.
 */
export async function ensureBuilt({ app = true } = {}) {
  await ensurePart(CLIENTS, "Generating the Prisma clients", generateClients);
  await ensurePart(COMMAND, "Building the server", buildCommand);
  if (app) await ensurePart(APP, "Building the web app", buildApp);
}

/**
 * @param {Part} part
 * @param {string} title
 * @param {() => Promise<unknown>} build
 */
async function ensurePart({ sources, output, stamp }, title, build) {
  const hash = hashSources(sources);
  const whole = [output, stamp].every((file) => existsSync(inRoot(file)));
  if (whole && readFileSync(inRoot(stamp), "utf8") === hash) return;
  // A build that is interrupted must not pass for the one before it.
  rmSync(inRoot(stamp), { force: true });
  await step(title, build);
  writeFileSync(inRoot(stamp), hash);
}

async function generateClients() {
  for (const dialect of readdirSync(inRoot("prisma"))) {
    const schema = `prisma/${dialect}/schema.prisma`;
    if (existsSync(inRoot(schema)))
      await runTool("prisma/build/index.js", ["generate", "--schema", schema], { quiet: true });
  }
}

function buildApp() {
  return runTool("next/dist/bin/next", ["build"], { quiet: true, env: { NODE_ENV: "production" } });
}

/** Bundles the command, its worker processes and the library. */
async function buildCommand() {
  rmSync(inRoot("dist"), { recursive: true, force: true });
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
      "sqlite-worker": "lib/db/sqlite/connection/worker/main.ts",
      "index-worker": "lib/import/store/index-worker.ts",
    },
    platform: "node",
    splitting: true,
  });
  // Apart from the command's chunks, so that other programs' bundlers meet no driver.
  await build({
    ...common,
    entryPoints: LIBRARY.map((name) => `lib/library/${name}.ts`),
    plugins: [WITHOUT_CONNECTORS],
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

/**
 * Hashes by content, since a checkout changes times and not bytes.
 * @param {string[]} sources
 */
function hashSources(sources) {
  const hash = createHash("sha256");
  /** @param {string} file */
  const add = (file) => {
    if (file === GENERATED) return;
    if (!statSync(inRoot(file)).isDirectory())
      hash.update(`${file}\0`).update(readFileSync(inRoot(file)));
    else for (const name of readdirSync(inRoot(file)).sort()) add(`${file}/${name}`);
  };
  sources.forEach(add);
  return hash.digest("hex");
}
