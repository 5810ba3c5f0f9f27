import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const CLI = path.resolve("dist/cli.js");

/** Runs the built `rowseek` command, in a process group of its own and with none of our settings. */
export function launch(args, { env = {}, cwd, program = [process.execPath, CLI] } = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(ROWSEEK_|DATABASE_URL$|npm_|NODE_ENV$)/.test(name),
  );
  const child = spawn(program[0], [...program.slice(1), ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (chunk) => (output[name] += chunk));
  const exited = once(child, "close").then(([code]) => ({ code, ...output }));
  return { child, output, exited };
}

export function rowseek(args, options) {
  return launch(args, options).exited;
}

/** `options.config` is written to a file that lasts as long as the server. */
export async function startServer(args, options) {
  const file = options?.config && path.join(tmpdir(), `rowseek-${randomUUID()}.json`);
  if (file) writeFileSync(file, JSON.stringify(options.config));
  const { child, output, exited } = launch(args, {
    // A test's server ends too soon to repay the time that V8 would spend on optimizing it.
    program: [process.execPath, "--no-opt", CLI],
    ...options,
    env: { ROWSEEK_PORT: "0", ROWSEEK_CONFIG: file ?? "", ...options?.env },
  });
  if (file) void exited.then(() => rmSync(file));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on("data", () => {
      const found = / at (http:\S+)\n/.exec(output.stdout);
      if (found) resolve(found[1]);
    });
    exited.then(({ stderr }) => reject(new Error(`rowseek did not start: ${stderr}`)));
  });
  return {
    url,
    child,
    output,
    exited,
    json: async (path) => (await fetch(url + path)).json(),
    stop() {
      child.kill("SIGINT");
      return exited;
    },
  };
}
