import { describe, expect, test } from "vitest";
import { cursorOf, expectRefused, withDatabase } from "../support/api";
import { engines, postgres } from "../support/engines";

const CONFIG = {
  tables: { vault: { hidden: true }, crates: { hiddenColumns: ["description", "vault_id"] } },
};

const visible = (
  engine,
  extra,
) => `CREATE TABLE crates (id integer PRIMARY KEY, name text, downloads integer${extra});
  CREATE INDEX by_name ON crates (name, id);
  INSERT INTO crates (id, name, downloads) SELECT n, 'crate ' || n, n % 3 FROM ${engine.series(9)}`;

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
    `crates/calendar?column=${column}`,
    `crates/sample?fields=${column}`,
    `crates/export?sort=${column}`,
  ]),
];

describe.each(engines)("$name", (engine) => {
  const plain = withDatabase(engine, visible(engine, ""));
  const db = withDatabase(
    engine,
    `CREATE TABLE vault (id integer PRIMARY KEY, crate integer); INSERT INTO vault VALUES (1, 1);
    ${visible(engine, ", description text DEFAULT 'zebra', vault_id integer DEFAULT 1 REFERENCES vault (id)")};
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

describe("PostgreSQL", () => {
  const db = withDatabase(
    postgres,
    `CREATE TABLE logs (id integer, secret text) PARTITION BY LIST (id);
    CREATE TABLE logs_1 PARTITION OF logs DEFAULT; INSERT INTO logs VALUES (1, 'zebra');
    CREATE VIEW broken AS SELECT secret::integer AS id, secret FROM logs`,
  );

  test("a partition does not show what its parent hides, and cannot be hidden alone", async () => {
    await db.configure({ tables: { logs: { hiddenColumns: ["secret"] } } });
    expect((await db.get("logs_1/rows")).status).toBe(404);
    await expect(db.configure({ tables: { logs_1: { hidden: true } } })).rejects.toThrow(
      /also show in logs/,
    );
  });

  test("the database's errors do not quote a hidden value", async () => {
    await db.configure({ tables: { broken: { hiddenColumns: ["secret"] } } });
    expect(await db.get("broken/rows")).toMatchObject({
      status: 422,
      text: expect.not.stringContaining("zebra"),
    });
  });
});
