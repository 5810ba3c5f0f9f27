// Needs git and the npm registry, and takes minutes where the SQLite driver has to be compiled.
import { chromium } from "@playwright/test";
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findChromium } from "../browser/chromium";
import { rowseek, startServer } from "../support/command";

const root = mkdtempSync(path.join(tmpdir(), "rowseek-install-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|NODE_ENV$|INIT_CWD$)/.test(name),
  ),
);
const run = async (cwd, program, ...args) =>
  (
    await promisify(execFile)(program, args, { cwd, env, maxBuffer: 1e8 }).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    })
  ).stdout;

const SOURCES = {
  "a tarball": async () =>
    path.join(
      root,
      (await run(".", "npm", "pack", "--pack-destination", root)).trim().split("\n").at(-1),
    ),
  // This installs what is committed.
  "a git URL": async () => `git+${pathToFileURL(".").href}`,
};

const PROGRAM = `
  import { createRowsHandler, OptionError, pageOfArray, pageSeries } from "rowseek/server";
  import { useLinkedList } from "rowseek/react";
  const first: string | undefined = pageOfArray(["a", "b"], { page: 2, limit: 1 }).data[0];
  export const useIds = (): number[] => useLinkedList<{ id: number }>("/x").rows.map(({ id }) => id);
  // @ts-expect-error A client is needed.
  export const wrong = () => createRowsHandler("prisma", "t");
  console.log(first, pageSeries(1, 2).join(), new OptionError("a", 1, "b").option, typeof useLinkedList);
`;

test.each(Object.keys(SOURCES))(
  "from %s, the command serves and the library imports with its types",
  async (kind) => {
    const cwd = path.join(root, kind);
    mkdirSync(cwd);
    writeFileSync(path.join(cwd, "package.json"), "{}");
    await run(cwd, "npm", "install", "--no-audit", "--no-fund", await SOURCES[kind]());

    writeFileSync(path.join(cwd, "program.mts"), PROGRAM);
    await run(
      cwd,
      process.execPath,
      path.resolve("node_modules/typescript/bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "program.mts",
    );
    expect(await run(cwd, process.execPath, "program.mjs")).toBe("b 1,2 a function\n");

    const program = [path.join(cwd, "node_modules/.bin/rowseek")];
    writeFileSync(path.join(cwd, "fruit.csv"), "name\npear\napple\n");
    expect(
      (await rowseek(["sample", "sample.sqlite", "--rows", "10"], { cwd, program })).code,
    ).toBe(0);
    const server = await startServer(["fruit.csv"], { cwd, program });
    onTestFinished(() => server.stop());
    expect((await server.json("/api/tables/fruit/rows")).data).toEqual([
      { name: "pear" },
      { name: "apple" },
    ]);

    const browser = await chromium.launch(await findChromium());
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${server.url}/tables/fruit`, { waitUntil: "networkidle" });
    await page.getByRole("columnheader").getByText("name").click();
    await expect.poll(() => page.getByRole("grid").innerText()).toMatch(/apple.*pear/s);
  },
  1_800_000,
);
