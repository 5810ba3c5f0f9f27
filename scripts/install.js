import { existsSync, readFileSync } from "node:fs";
import { inRoot, run, step } from "./steps.js";

/** Installs the dependencies, unless those in place are the ones in the lock file. */
export async function ensureInstalled() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`rowseek: Node 20.19 or later is needed, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  if (isInstalled()) return;
  await step("Installing dependencies (a minute or two)", () =>
    run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"], {
      quiet: true,
    }),
  );
}

/** npm writes its record in node_modules last, so an interrupted install has none. */
function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(inRoot(record))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn("package-lock.json")).every(
    ([folder, { version, optional }]) =>
      folder === "" || optional || installed[folder]?.version === version,
  );
}

/**
 * @param {string} file
 * @returns {Record<string, { version: string, optional?: boolean }>}
 */
function packagesIn(file) {
  return JSON.parse(readFileSync(inRoot(file), "utf8")).packages;
}
