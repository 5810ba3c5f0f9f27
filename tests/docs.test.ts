import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { parseOptions } from "@/lib/config/options";
import { configSchema } from "@/lib/config/schema";
import { settingsFrom } from "@/lib/config/settings";
import { PARAMETERS } from "@/lib/http/request/parameters";
import { optionsSchema } from "@/lib/library/options";
import * as react from "@/lib/library/react";
import * as server from "@/lib/library/server";
import { FILTER_OPS } from "@/lib/shared/filter-operators";
import { rowseek } from "./support/command";
import { blocksOf } from "./support/recipes";

const FILES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (file) => readFileSync(file, "utf8");

/** The names that no code span on these pages has as a whole word. */
function undocumented(names, ...pages) {
  const spans = pages.flatMap((page) =>
    read(`docs/${page}.md`)
      .replace(/^```.*?^```/gms, "")
      .match(/`[^`]+`/g),
  );
  const words = new Set(
    spans.flatMap((span) => [...span.split(/[`\s=(),]/), ...span.split(/[^\w-]/)]),
  );
  return [...new Set(names)].filter((name) => !words.has(name));
}

function keysOf(schema) {
  if (typeof schema !== "object" || schema === null) return [];
  return [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysOf)];
}

test("a name that the docs lack is noticed", () => {
  expect(undocumented(["--port", "--por", "colour"], "command-line")).toEqual(["--por", "colour"]);
});

test("every flag is documented", async () => {
  const helps = await Promise.all(
    [[], ["import"], ["sample"]].map((command) => rowseek([...command, "--help"])),
  );
  const flags = helps.flatMap(({ stdout }) => stdout.match(/(?<=^ +)--[\w-]+/gm));
  expect(flags).toContain("--token");
  expect(undocumented(flags, "command-line", "files")).toEqual([]);
});

test("every setting is documented", () => {
  const keys = keysOf(z.toJSONSchema(configSchema));
  expect(keys).toContain("tiebreaker");
  expect(
    undocumented(
      keys.map((key) => key.replace("$", "")),
      "configuration",
      "search",
    ),
  ).toEqual([]);
});

test("every parameter and operator is documented", () => {
  const pages = ["api", "counts-and-jumps", "files", "search", "wire-styles"];
  expect(undocumented([...Object.keys(PARAMETERS), ...FILTER_OPS], ...pages)).toEqual([]);
});

test("every export and option of the library is documented", () => {
  const options = [
    ...Object.keys(optionsSchema.shape),
    ...Object.keys(optionsSchema.shape.links.unwrap().shape),
  ];
  const names = [...Object.keys(server), ...Object.keys(react), ...options];
  expect(undocumented(names, "library")).toEqual([]);
});

test("every config in the docs is valid", () => {
  const configs = ["configuration", "search", "deployment"]
    .flatMap((page) => blocksOf(`docs/${page}.md`, "json"))
    .map((text) => JSON.parse(text))
    .filter(({ level }) => !level);
  expect(configs.length).toBeGreaterThan(3);
  for (const config of configs) settingsFrom(parseOptions(configSchema, config));
});

test.each(FILES)("every link in %s leads somewhere", (file) => {
  const anchorsOf = (page) =>
    read(page)
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .replace(/^#+ /, "")
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = [...read(file).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, target, anchor]) => {
      const page = target ? path.join(path.dirname(file), target) : file;
      return !existsSync(page) || (anchor && !anchorsOf(page).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("every file that the guides to the code name exists, and holds the function beside it", () => {
  const text = read("CONTRIBUTING.md") + read("docs/architecture.md");
  const paths = text.match(/(?<=[` ])(app|lib|tests|docs)\/[\w./[\]-]*\w/g);
  expect(paths.filter((file) => !existsSync(file))).toEqual([]);
  const steps = [...text.matchAll(/\| `(\w+)` +\| `([^`]+\.ts)` +\|$/gm)].filter(([, , file]) =>
    paths.includes(file),
  );
  expect(steps.length).toBeGreaterThan(10);
  for (const [, name, file] of steps)
    expect(read(file)).toMatch(new RegExp(`^export (async )?\\w+ ${name}\\b`, "m"));
});
