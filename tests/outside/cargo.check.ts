// Needs cargo 1.68 or later.
import { expect, test } from "vitest";
import { blocksOf, withSample } from "../support/recipes";

const sample = withSample();
const search = (words) =>
  sample.run(
    ["bash", "-ec"],
    `CARGO_HOME=$PWD/cargo ${blocksOf("docs/wire-styles.md", "sh").at(-1).replace("async parser", words)}`,
  );

test("cargo search puts an exact name first", async () => {
  const [name] = sample.oracle(
    "SELECT name FROM crates WHERE name LIKE '%-%' ORDER BY length(name), id",
  );
  expect((await search(name.replace("-", "_")))[0]).toMatch(new RegExp(`^${name} = "`));
});

test("cargo search takes several words, and reports the total", async () => {
  const [total] = sample.oracle("SELECT count(*) FROM crates_search('async parser')");
  const found = await search("async parser");
  expect(total).toBeGreaterThan(0);
  const more = Number(/and (\d+) crates more/.exec(found.join())?.[1] ?? 0);
  expect(found.filter((line) => line.includes(' = "')).length + more).toBe(total);
});
