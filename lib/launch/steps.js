// The launchers run before anything is installed or compiled, so they are plain JavaScript on Node alone.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "../..");

const TOOL_ENV = {
  NEXT_TELEMETRY_DISABLED: "1",
  CHECKPOINT_DISABLE: "1",
  // Nothing here needs Prisma's schema engine, and naming any executable stops it being downloaded.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

/** @param {string} file */
export function inRoot(file) {
  return path.join(ROOT, file);
}

/**
 * Runs a tool in the package's root, and exits if it fails. A quiet tool's output is shown only then.
 * @param {string} command
 * @param {string[]} args
 * @param {{ quiet?: boolean, env?: Record<string, string> }} [options]
 */
export function run(command, args, { quiet = false, env = {} } = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...TOOL_ENV, ...env },
    stdio: quiet ? "pipe" : "inherit",
    shell: process.platform === "win32" && command === "npm",
  });
  if (status === 0) return;
  if (quiet) console.error(`${stdout ?? ""}${stderr ?? ""}`);
  console.error(
    `rowseek: ${[path.basename(command), ...args].join(" ")} failed. ${error?.message ?? ""}`,
  );
  process.exit(status ?? 1);
}

/**
 * Runs a script of an installed package.
 * @param {string} script Its path under node_modules.
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 */
export function runTool(script, args, options) {
  run(process.execPath, [path.join("node_modules", script), ...args], options);
}

/**
 * @param {string} title
 * @param {() => unknown} work
 */
export async function step(title, work) {
  const began = Date.now();
  console.error(`${title}…`);
  await work();
  console.error(`  done in ${Math.round((Date.now() - began) / 1000)} s`);
}
