import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";

export const ROWSEEK = [process.execPath, "dist/cli.js"];

export async function seconds(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

/** Runs a program to its end, and gives its time and its memory. */
export async function run([program, ...args]) {
  const child = spawn(program, args, { stdio: ["ignore", "ignore", "pipe"] });
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  return watching(child.pid, async () => {
    const [status] = await once(child, "close");
    if (status !== 0) throw new Error(`${program} failed: ${errors}`);
  });
}

/** The time that work takes, and the most resident memory that a process and its children have meanwhile. */
export async function watching(pid, work) {
  const samples = [];
  const sample = async () => {
    const { stdout } = await promisify(execFile)("ps", ["-A", "-o", "pid=,ppid=,rss="]);
    const own = stdout
      .split("\n")
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter(([id, parent]) => id === pid || parent === pid);
    samples.push(own.reduce((sum, [, , kilobytes]) => sum + kilobytes / 1024, 0));
  };
  const timer = setInterval(sample, 250);
  try {
    return { seconds: await seconds(work), megabytes: Math.max(0, ...samples), samples };
  } finally {
    clearInterval(timer);
  }
}

export async function serve(args) {
  const [node, cli] = ROWSEEK;
  const child = spawn(node, [cli, ...args, "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  const url = await new Promise((resolve, reject) => {
    child.on("close", () => reject(new Error("rowseek did not start.")));
    child.stdout.on("data", (text) => / at http/.test(text) && resolve(/http:\S+/.exec(text)[0]));
  });
  return {
    pid: child.pid,
    url,
    stop: () => (child.kill(), once(child, "close")),
  };
}

/** Reads a response to its end, and gives its bytes. */
export async function drain(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${await response.text()}`);
  let bytes = 0;
  for await (const chunk of response.body) bytes += chunk.length;
  return bytes;
}
