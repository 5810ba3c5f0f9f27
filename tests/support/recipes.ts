import Database from "better-sqlite3";
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll } from "vitest";
import { startServer } from "./command";

/** The code blocks of a docs page that are in this language. */
export function blocksOf(file, language) {
  return [
    ...readFileSync(file, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms")),
  ].map(([, code]) => code);
}

/** A small sample, served by the built command for the tests of one file. */
export function withSample() {
  const sample = {};
  beforeAll(async () => {
    sample.folder = mkdtempSync(path.join(tmpdir(), "rowseek-test-"));
    sample.server = await startServer(["--rows", "2500", "--data-dir", sample.folder]);
    sample.url = sample.server.url;
    const file = readdirSync(sample.folder).find((name) => name.endsWith(".sqlite"));
    const connection = new Database(path.join(sample.folder, file), { readonly: true });
    sample.oracle = (sql) => connection.prepare(sql).pluck().all();
  });
  afterAll(async () => {
    await sample.server.stop();
    rmSync(sample.folder, { recursive: true });
  });
  /** Runs a recipe against the sample, and gives the lines that it prints. */
  sample.run = async ([program, ...args], code) => {
    const { stdout } = await promisify(execFile)(
      program,
      [...args, code.replaceAll("http://127.0.0.1:3000", sample.url)],
      { cwd: sample.folder, maxBuffer: 1e8 },
    );
    return stdout.split("\n").slice(0, -1);
  };
  return sample;
}
