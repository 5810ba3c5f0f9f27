import { expect, test } from "vitest";
import { sql } from "@/lib/db/sql/fragments";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases/sqlite";

const db = withDatabase(
  sqlite,
  `CREATE TABLE owners (id integer PRIMARY KEY, name text);
  CREATE TABLE things (id integer PRIMARY KEY, owner integer, size real, note text COLLATE NOCASE);
  CREATE INDEX things_owner ON things (owner);
  CREATE VIEW owned AS SELECT things.*, name FROM things LEFT JOIN owners ON owners.id = owner;
  INSERT INTO things VALUES (1, 1, 2, 'b'), (2, 1, 1, 'C'), (3, 2, 3, 'a')`,
);

async function planOf(path) {
  await db.page(path);
  const steps = await db.run(sql`EXPLAIN QUERY PLAN ${db.statements.at(-1).statement}`, {
    timeoutMs: 5000,
  });
  return steps.map(({ detail }) => detail).join("\n");
}

test("a view that must be sorted is scanned in its table's own order", async () => {
  expect(await planOf("owned/rows?sort=note")).not.toContain("things_owner");
  expect(await db.walkIds("owned/rows?sort=note&limit=1")).toEqual([3, 1, 2]);
});

test("a wide view's collations are found without expanding it for each column", async () => {
  const columns = Array.from({ length: 150 }, (_, i) => `${i === 120 ? "note" : "id"} AS c${i}`);
  await db.exec(`CREATE VIEW broad AS SELECT ${columns} FROM things`);
  const { data } = await db.page("broad/rows?sort=c120&filter[c120][gt]=a");
  expect(data.map(({ c120 }) => c120)).toEqual(["b", "C"]);
  const text = db.statements.map(({ statement }) => statement.sql).join();
  expect(text.match(/"broad"/g).length).toBeLessThan(10);
});

test("an index behind a view still gives its order", async () => {
  expect(await planOf("owned/rows?sort=owner")).toContain("things_owner");
});
