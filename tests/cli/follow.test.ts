import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../support/command";
import { sqlite } from "../support/databases/sqlite";
import { blocksOf } from "../support/recipes";

test("the recipe resumes from its saved link, and a shutdown answers a waiter at once", async () => {
  const db = await sqlite.create();
  onTestFinished(() => db.drop());
  await db.exec("CREATE TABLE events (id integer PRIMARY KEY); INSERT INTO events VALUES (1), (2)");
  const server = await startServer([db.url]);
  const folder = path.dirname(db.url);
  const code = blocksOf("docs/clients.md", "js")
    .at(-1)
    .replace("http://127.0.0.1:3000", server.url);
  function start() {
    const child = spawn(process.execPath, ["--input-type=module", "-e", code], { cwd: folder });
    onTestFinished(() => void child.kill());
    let output = "";
    child.stdout.on("data", (text) => (output += text));
    return { child, printed: () => expect.poll(() => output, { timeout: 10_000 }) };
  }
  const first = start();
  await first.printed().toBe('{"id":1}\n{"id":2}\n');
  await expect.poll(() => existsSync(path.join(folder, "next-link.txt"))).toBe(true);
  first.child.kill();
  await once(first.child, "close");

  const second = start();
  const waiting = fetch(`${server.url}/api/tables/events/rows?follow=true&wait=30&last_id=99`);
  await db.exec("INSERT INTO events VALUES (3)");
  await second.printed().toBe('{"id":3}\n');
  // Ctrl-C would cut off a request that was still waiting after two seconds.
  await server.stop();
  expect((await (await waiting).json()).meta.caught_up).toBe(true);
});
