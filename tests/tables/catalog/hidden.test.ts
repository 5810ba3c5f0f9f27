import { describe, expect, test } from "vitest";
import { cursorOf, expectRefused, watchLog, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

const CONFIG = {
  tables: { vault: { hidden: true }, crates: { hiddenColumns: ["description", "vault_id"] } },
};

const visible = (
  database,
  extra,
) => `CREATE TABLE crates (id integer PRIMARY KEY, name text, downloads integer${extra});
  CREATE INDEX by_name ON crates (name, id);
  INSERT INTO crates (id, name, downloads) SELECT n, 'crate ' || n, n % 3 FROM ${database.series(9)}`;

const PROBES = [
  "/api/tables",
  "vault",
  "VAULT/rows",
  '"vault"/rows',
  "public.vault/rows",
  "main.vault/count",
  "crates",
  "crates/rows?include_cursors=true&limit=2",
  "crates/rows?sort=downloads",
  "crates/rows?q=zebra",
  "crates/count?q=zebra",
  "crates/export",
  "crates/export?format=ndjson",
  "crates/export?q=zebra",
  "crates/landmarks?stride=2",
  "/compat/crates-io/api/v1/crates",
  "/compat/crates-io/api/v1/crates?q=zebra",
  ...["description", "Description", "vault_id"].flatMap((column) => [
    `crates/rows?fields=${column}`,
    `crates/rows?sort=${column}`,
    `crates/rows?filter[${column}][is_null]=true`,
    `crates/rows?last_${column}=1`,
    `crates/facets?column=${column}`,
    `crates/summary?column=${column}`,
    `crates/rows?any[g][id]=1&any[g][${column}]=x`,
    `crates/calendar?column=${column}`,
    `crates/sample?fields=${column}`,
    `crates/export?sort=${column}`,
  ]),
];

describe.each(databases)("$name", (database) => {
  const plain = withDatabase(database, visible(database, ""));
  const db = withDatabase(
    database,
    `CREATE TABLE vault (id integer PRIMARY KEY, crate integer); INSERT INTO vault VALUES (1, 1);
    ${visible(database, ", description text DEFAULT 'zebra', vault_id integer DEFAULT 1 REFERENCES vault (id)")};
    CREATE INDEX by_description ON crates (description); CREATE INDEX zebras ON crates (id) WHERE description = 'zebra';
    CREATE INDEX folded ON crates (lower(description)); ALTER TABLE vault ADD COLUMN owner integer REFERENCES crates (id)`,
  );

  test("every answer is that of a database which never had what is hidden", async () => {
    await db.configure(CONFIG);
    const answer = async (from, path, accept) => {
      const { status, text } = await from.get(path, { headers: { accept } });
      return [status, text.replace(/"counted_at":"[^"]*"/, "")];
    };
    for (const path of PROBES)
      for (const accept of ["*/*", "application/vnd.api+json"])
        expect(await answer(db, path, accept), path).toEqual(await answer(plain, path, accept));
    expect((await db.get("crates/sample?n=9")).text).not.toMatch(/zebra|vault/);
    expect((await db.page("crates/sample?n=9")).data).toHaveLength(9);
  });

  test("a foreign key from a hidden column shows at neither end", async () => {
    const joins = async () => [
      (await db.page("crates")).data.foreign_keys.length,
      (await db.page("vault")).data.referenced_by.length,
    ];
    expect(await joins()).toEqual([1, 1]);
    await db.configure({ tables: { crates: { hiddenColumns: ["vault_id"] } } });
    expect(await joins()).toEqual([0, 0]);
  });

  test("a config that no longer fits names its hidden column only in the log", async () => {
    await db.exec("CREATE TABLE changing (id integer PRIMARY KEY, salary integer)");
    await db.configure({ tables: { changing: { hiddenColumns: ["salary"] } } });
    await db.exec("ALTER TABLE changing RENAME COLUMN salary TO pay");
    const log = watchLog();
    const { status, text } = await db.get("changing/rows");
    await db.exec("DROP TABLE changing");
    expect([status, text]).toEqual([422, expect.not.stringContaining("salary")]);
    expect(log).toEqual([expect.stringContaining("salary")]);
  });

  test("a cursor made while a column was visible cannot seek by it", async () => {
    const cursor = cursorOf((await db.page("crates/rows?sort=description&limit=1")).links.next);
    await db.configure(CONFIG);
    expectRefused(await db.get(`crates/rows?cursor=${cursor}`), "cursor");
  });

  test.each([
    [{ hiddenColumns: ["id"] }, "hiddenColumns"],
    [{ hiddenColumns: ["Description"] }, "hiddenColumns"],
    [{ hiddenColumns: ["name"], key: "name" }, "hiddenColumns"],
    [{ hiddenColumns: ["name"], sort: "name" }, "sort"],
    [{ hiddenColumns: ["name"], search: { columns: ["name"] } }, "search.columns"],
    [{ hiddenColumns: ["name"], search: { exact: "name" } }, "search.exact"],
  ])("%j cannot keep the promise", async (crates, option) => {
    await expect(db.configure({ tables: { crates } })).rejects.toMatchObject({
      option: `tables.crates.${option}`,
    });
  });
});
