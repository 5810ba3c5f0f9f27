import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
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

const agent = new Agent({ keepAlive: true });

/** Node's plain client, which costs less than `fetch` and asks for no compression. Any status but 200 throws. */
export function send(url, { body, onChunk, signal } = {}) {
  return new Promise((resolve, reject) => {
    const options = {
      agent,
      signal,
      ...(body && { method: "POST", headers: { "content-type": "application/json" } }),
    };
    request(url, options, (response) => {
      const chunks = [];
      response.on("data", onChunk ?? ((chunk) => chunks.push(chunk))).on("error", reject);
      response.on("end", () => {
        const bytes = Buffer.concat(chunks);
        if (response.statusCode === 200) resolve(bytes);
        else reject(new Error(`${response.statusCode} from ${url}: ${bytes}`));
      });
    })
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

export const json = async (url, options) => JSON.parse(await send(url, options));
export const drain = (url) => send(url, { onChunk() {} });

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

/** Each task's median milliseconds. They take turns, so that the machine's moods fall on all alike. A task may be a URL. */
export async function inTurn(tasks, rounds = 200) {
  const times = tasks.map(() => []);
  for (let round = -Math.ceil(rounds / 5); round < rounds; round++)
    for (const [i, task] of tasks.entries()) {
      const time = await seconds(() => (typeof task === "string" ? drain(task) : task()));
      if (round >= 0) times[i].push(time * 1000);
    }
  return times.map((each) => quantile(each, 0.5));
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
