import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("$name", (database) => {
  const comment = (table, text) => database.commentOn?.(table, text) ?? "";
  const db = withDatabase(
    database,
    `CREATE TABLE vault (id integer PRIMARY KEY);
    CREATE TABLE people (id integer PRIMARY KEY, name varchar(20) NOT NULL DEFAULT 'nobody', salary integer);
    CREATE INDEX by_name ON people (name);
    INSERT INTO people (id) SELECT n FROM ${database.series(300)};
    CREATE TABLE jobs (id integer PRIMARY KEY, salary integer);
    CREATE TABLE boxes (id integer PRIMARY KEY, place integer, FOREIGN KEY (place) REFERENCES vault (id));
    CREATE VIEW rich AS SELECT id FROM people WHERE salary > 100;
    ${[
      comment("people", "Everyone, with their Salary"),
      comment("jobs", "Open positions"),
      comment("boxes", "Kept in the vault"),
    ]
      .filter(Boolean)
      .join(";")}`,
  );
  const definition = async (table) => (await db.page(`${table}/definition`)).data;
  const overview = async (table) =>
    (await db.page("/api/overview")).data.find(({ name }) => name === table);

  test("the overview has each table's comment and size, and counts nothing", async () => {
    expect((await overview("jobs")).comment).toBe(database.commentOn ? "Open positions" : null);
    await db.exec("ANALYZE people");
    expect((await overview("people")).estimated_rows).toBe(300);
    expect(await overview("rich")).toEqual({
      name: "rich",
      kind: "view",
      comment: null,
      estimated_rows: null,
    });
    expect(db.statements.filter(({ statement }) => /count\(/.test(statement.sql))).toEqual([]);
  });

  test("a definition makes the same table again", async () => {
    const before = [(await db.page("people")).data, await definition("people")];
    const view = await definition("rich");
    await db.exec("DROP VIEW rich; DROP TABLE people");
    await db.exec(`${before[1].sql}\n${view.sql}\n${comment("people", before[1].comment)}`);
    // MySQL adds a column's character set once its collation has been named.
    const spelled = (value) => JSON.stringify(value).replaceAll(" CHARACTER SET utf8mb4", "");
    expect(spelled([(await db.page("people")).data, await definition("people")])).toBe(
      spelled(before),
    );
    expect(before[1].sql).toContain("'nobody'");
    expect(await definition("rich")).toEqual(view);
  });

  test("a definition or a comment that names something hidden is left out", async () => {
    const everything = async () =>
      JSON.stringify([
        await db.page("/api/overview"),
        ...(await Promise.all(["people", "boxes", "rich"].map(definition))),
      ]);
    expect(await everything()).toMatch(/salary.*vault/is);
    await db.configure({
      tables: { vault: { hidden: true }, people: { hiddenColumns: ["salary"] } },
    });
    expect(await everything()).not.toMatch(/salary|vault/i);
    expect((await db.get("vault/definition")).status).toBe(404);
    // This table has a column of its own by that name.
    expect((await definition("jobs")).sql).toContain("salary");
  });
});
