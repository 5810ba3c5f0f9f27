// The launchers run before anything is installed or compiled, so they are plain JavaScript on Node alone.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "..");

export const TOOL_ENV = {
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
export async function run(command, args, { quiet = false, env = {} } = {}) {
  const child = spawn(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...TOOL_ENV, ...env },
    stdio: quiet ? ["ignore", "pipe", "pipe"] : "inherit",
    shell: process.platform === "win32" && command === "npm",
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (text) => (output += text));
  const [status] = await once(child, "close").catch((error) => {
    output += error.message;
    return [1];
  });
  if (status === 0) return;
  console.error(`${output}\nrowseek: ${[path.basename(command), ...args].join(" ")} failed.`);
  process.exit(status ?? 1);
}

/**
 * Runs a script of an installed package.
 * @param {string} script Its path under node_modules.
 * @param {string[]} args
 * @param {Parameters<typeof run>[2]} [options]
 */
export function runTool(script, args, options) {
  return run(process.execPath, [path.join("node_modules", script), ...args], options);
}

/**
 * @param {string} title
 * @param {() => unknown} work
 */
export async function step(title, work) {
  const { stderr } = process;
  const began = Date.now();
  /** @param {string} state */
  const show = (state) =>
    stderr.write(stderr.isTTY ? `\r${title}: ${state}\x1b[K` : `${title}: ${state}\n`);
  const elapsed = () => `${Math.round((Date.now() - began) / 1000)} s`;
  show("started");
  const ticker = setInterval(() => show(elapsed()), stderr.isTTY ? 1000 : 20_000);
  await work();
  clearInterval(ticker);
  show(`done in ${elapsed()}`);
  if (stderr.isTTY) stderr.write("\n");
}
