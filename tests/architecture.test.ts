import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DRIVERS } from "@/lib/db/drivers";

const SOURCES = ["app", "components", "lib"].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => path.join(folder, name)),
);

/** The source files that a file imports, whether for values or only for types. */
function importsOf(file) {
  const specifiers = readFileSync(file, "utf8").matchAll(/(?:from |import\()"(@\/|\.)([^"]*)"/g);
  return [...specifiers].flatMap(([, start, rest]) => {
    const base = start === "@/" ? path.normalize(rest) : path.join(path.dirname(file), `.${rest}`);
    const candidates = [`${base}.ts`, `${base}.tsx`, path.join(base, "index.ts")];
    return candidates.filter((candidate) => SOURCES.includes(candidate));
  });
}

// ESLint's own rule for cycles passes over imports of types.
test("no file imports itself through others, even for types", () => {
  const left = new Map(SOURCES.map((file) => [file, importsOf(file)]));
  expect([...left.values()].flat().length).toBeGreaterThan(SOURCES.length);
  // Files that import nothing, or that nothing imports, are taken away until only cycles are left.
  for (let size = 0; size !== left.size;) {
    size = left.size;
    const imported = new Set([...left.values()].flat());
    for (const [file, imports] of left)
      if (!imported.has(file) || !imports.some((other) => left.has(other))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});

test("every file of lib is in a folder", () => {
  const entries = readdirSync("lib", { withFileTypes: true });
  expect(entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name)).toEqual([]);
});

test("every database has one folder, with the same core files", () => {
  const folders = readdirSync("lib/db").filter((name) => existsSync(`lib/db/${name}/index.ts`));
  expect(folders).toHaveLength(DRIVERS.length);
  const core = [
    "dialect.ts",
    ...["introspector", "queries", "traits"].map((name) => `catalog/${name}.ts`),
    ...["filters", "values"].map((name) => `bind/${name}.ts`),
    ...["conditions", "seek", "renderer"].map((name) => `compile/${name}.ts`),
    ...["connect", "runner", "errors", "host-client"].map((name) => `connection/${name}.ts`),
  ];
  const files = folders.flatMap((folder) => core.map((file) => `lib/db/${folder}/${file}`));
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
});
