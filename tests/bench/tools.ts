import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, get } from "node:http";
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

/** Starts a server that prints its address, as `rowseek` does. Its log is read and dropped. */
export async function serve(args, program = ROWSEEK) {
  const [node, ...script] = program;
  const child = spawn(node, [...script, ...args, "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  const url = await new Promise((resolve, reject) => {
    const look = (text) => {
      if (!/ at http/.test(text)) return;
      child.stdout.off("data", look).resume();
      resolve(/http:\S+/.exec(text)[0]);
    };
    child.stdout.on("data", look);
    void closed.then(() => reject(new Error(`${script} did not start.`)));
  });
  return { pid: child.pid, url, stop: () => (child.kill("SIGINT"), closed) };
}

/** Asks as a script does: with `fetch`, which offers to take compression. Any status but 200 throws. */
export async function send(url, { body, signal } = {}) {
  const post = body && {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(url, { signal, ...post });
  const bytes = Buffer.from(await response.arrayBuffer());
  if (response.status !== 200) throw new Error(`${response.status} from ${url}: ${bytes}`);
  return bytes;
}

export const json = async (url, options) => JSON.parse(await send(url, options));

const agent = new Agent({ keepAlive: true });

/**
 * Asks with the same offer, and drops the answer unread. It is for crowds and exports, where `fetch` would take the
 * processor that the server needs.
 */
export function drain(url) {
  return new Promise((resolve, reject) => {
    get(url, { agent, headers: { "accept-encoding": "gzip, deflate" } }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${response.statusCode} from ${url}`));
      response.on("error", reject).on("end", resolve).resume();
    }).on("error", reject);
  });
}

export async function landmarks(url) {
  return String(await send(url))
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .slice(0, -1);
}

export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}

/** The median of what each task measures. They take turns, so that the machine's moods fall on all alike. */
export async function medians(tasks, rounds = 3) {
  const results = tasks.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [i, task] of tasks.entries()) results[i].push(await task());
  return results.map((each) => quantile(each, 0.5));
}

/** Each task's median milliseconds, after a warm-up. A task may be a URL. */
export async function inTurn(tasks, rounds = 200) {
  const timed = tasks.map(
    (task) => async () =>
      1000 * (await seconds(typeof task === "string" ? () => send(task) : task)),
  );
  await medians(timed, Math.ceil(rounds / 5));
  return medians(timed, rounds);
}

export const ms = (time) =>
  `${time < 100 ? time.toFixed(2) : Math.round(time).toLocaleString("en")} ms`;
export const times = (ratio) =>
  `${ratio < 100 ? ratio.toFixed(2) : Math.round(ratio).toLocaleString("en")}x`;
export const whole = (number) => Math.round(number).toLocaleString("en");

/** Prints a Markdown table. */
export function report(title, head, rows) {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}
