// Needs bash, curl, jq and python3.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { blocksOf, withSample } from "../support/recipes";

const sample = withSample();
const ALL = "SELECT uuid FROM versions ORDER BY uuid";

test("the curl recipe walks to the end", async () => {
  expect(await sample.run(["bash", "-ec"], blocksOf("docs/clients.md", "sh")[0])).toEqual(
    sample.oracle(ALL),
  );
});

test("the Python recipe walks to the end, and resumes from a saved link", async () => {
  const run = () => sample.run(["python3", "-c"], blocksOf("docs/clients.md", "python")[0]);
  expect(await run()).toEqual(sample.oracle(ALL));
  const { links } = await sample.server.json("/api/tables/versions/rows?limit=700");
  writeFileSync(path.join(sample.folder, "next-link.txt"), links.next);
  expect(await run()).toEqual(sample.oracle(ALL).slice(700));
});
