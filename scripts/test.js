// `npm test` installs and builds if need be, and then runs every test.
// `npm test -- FILE... [FLAG...]` runs only those files. A folder or a part of a path will do for FILE.
// `npm run check NAME [-- FILE...]` runs tests/outside/NAME.check.ts, or the checks in that folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import { ensureBuilt } from "./build.js";
import { ensureInstalled } from "./install.js";
import { inRoot, ROOT, TOOL_ENV } from "./steps.js";

const TEST_FILE = /\.(test|spec)\.ts$/;
const VITEST = ["vitest/vitest.mjs", "run"];
const PLAYWRIGHT = ["@playwright/test/cli.js", "test"];
const REPEATED_CHARACTERS = 8000;

await ensureInstalled();
if (process.env.npm_lifecycle_event === "check") {
  await runCheck(process.argv[2] ?? "*", process.argv.slice(3));
} else {
  await runTests(process.argv.slice(2));
}

/**
 * The `mysql` check also runs the browser's tests.
 * @param {string} name
 * @param {string[]} args
 */
async function runCheck(name, args) {
  await ensureBuilt();
  process.env.ROWSEEK_CHECK = name;
  const onlySpecs = args.some((arg) => arg.endsWith(".spec.ts"));
  const runners = onlySpecs ? [] : [[...VITEST, ...args]];
  if (onlySpecs || (name === "mysql" && args.length === 0)) runners.push([...PLAYWRIGHT, ...args]);
  await runTogether(runners);
}

/** @param {string[]} args */
async function runTests(args) {
  // After the first flag, a word may be a flag's value, so only a test file's name counts as a file.
  const firstFlag = args.findIndex((arg) => arg.startsWith("-"));
  const names = args.filter((arg, i) => firstFlag < 0 || i < firstFlag || TEST_FILE.test(arg));
  const flags = args.filter((arg, i) => firstFlag >= 0 && i >= firstFlag && !TEST_FILE.test(arg));
  const files = findFiles(names);
  const tests = files.filter((file) => file.endsWith(".test.ts"));
  const specs = files.filter((file) => file.endsWith(".spec.ts"));
  await ensureBuilt({ app: specs.length > 0 || (await startsServer(tests)) });

  const runners = [];
  if (tests.length > 0) runners.push([...VITEST, ...tests, ...flags]);
  if (specs.length > 0) {
    // Vitest's -t is Playwright's -g. A title may match the tests of only one of them.
    const own = flags.map((flag) => (flag === "-t" ? "-g" : flag));
    if (tests.length > 0 && own.includes("-g")) own.push("--pass-with-no-tests");
    runners.push([...PLAYWRIGHT, ...specs, ...own]);
  }
  await runTogether(runners);
}

/**
 * Returns the test files that these names pick, or all of them. A name that picks none ends the run.
 * @param {string[]} names
 */
function findFiles(names) {
  const slashed = (/** @type {string} */ file) => file.replaceAll(path.sep, "/");
  const all = readdirSync(inRoot("tests"), { recursive: true, encoding: "utf8" })
    .filter((file) => TEST_FILE.test(file))
    .map((file) => `tests/${slashed(file)}`);
  if (names.length === 0) return all;
  const picked = names.flatMap((name) => {
    // npm runs scripts in the package's root, but paths on the command line are the caller's.
    const given = path.resolve(process.env.INIT_CWD ?? ".", name);
    const relative = slashed(path.relative(ROOT, given));
    const isPath = relative.startsWith("tests") && existsSync(given);
    const found = all.filter((file) =>
      isPath ? `${file}/`.startsWith(`${relative}/`) : file.includes(slashed(name)),
    );
    if (found.length > 0) return found;
    console.error(`rowseek: no test file matches ${name}.`);
    return process.exit(1);
  });
  return [...new Set(picked)];
}

/**
 * Whether any of these files can reach the tests' `startServer`, which is what needs the Next.js app.
 * A bundle has only the functions that are used, so it shows that through any number of helpers.
 * @param {string[]} files
 */
async function startsServer(files) {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: files,
    outdir: "unwritten",
    write: false,
    bundle: true,
    packages: "external",
    external: ["@/*"],
    format: "esm",
    logLevel: "silent",
    // The test runner explains a file that cannot be read better than the bundler does.
  }).catch(() => ({ outputFiles: [] }));
  return outputFiles.some(({ text }) => /function startServer\d*\(/.test(text));
}

/**
 * Runs the test runners side by side, so that no core waits, and fails unless all of them pass.
 * The output of each is held back until those before it have ended. A log is often read from its end, so the errors of
 * the first runner are printed again there.
 * @param {string[][]} runners Each is a script under node_modules, and its arguments.
 */
async function runTogether(runners) {
  /** @type {NodeJS.ProcessEnv} */
  const env = { ...process.env, ...TOOL_ENV };
  // Node would parse these certificates in each of hundreds of processes. Only installing packages may need them.
  if (!["install", "*"].includes(env.ROWSEEK_CHECK ?? "")) delete env.NODE_EXTRA_CA_CERTS;
  let firstErrors = "";
  const running = runners.map(([script, ...args], i) => {
    const child = spawn(process.execPath, [`node_modules/${script}`, ...args], {
      cwd: ROOT,
      env,
      stdio: i === 0 ? ["inherit", "inherit", "pipe"] : ["ignore", "pipe", "pipe"],
    });
    const output = new PassThrough({ highWaterMark: 2 ** 30 });
    for (const stream of [child.stdout, child.stderr]) stream?.pipe(output, { end: false });
    if (i === 0) child.stderr?.on("data", (chunk) => (firstErrors += chunk));
    return { output, closed: once(child, "close").finally(() => output.end()) };
  });
  const failed = [];
  for (const { output, closed } of running) {
    await pipeline(output, process.stdout, { end: false });
    const [status] = await closed;
    failed.push(status !== 0);
  }
  if (failed[0] && running.length > 1) console.error(firstErrors.slice(-REPEATED_CHARACTERS));
  if (!failed.includes(true)) return;
  console.error("\nrowseek: some tests failed.");
  process.exitCode = 1;
}
