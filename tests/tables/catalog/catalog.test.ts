import { describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("the catalog on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE parent (a integer NOT NULL, b text NOT NULL, PRIMARY KEY (b, a));
     CREATE TABLE child (id integer PRIMARY KEY, x text, y integer, FOREIGN KEY (x, y) REFERENCES parent);
     CREATE INDEX child_y ON child (y, x);
     CREATE VIEW everything AS SELECT * FROM child;`,
  );
  const catalogReads = () =>
    db.statements.filter(({ statement }) => /AS description|AS estimate/.test(statement.sql))
      .length;

  test("lists tables and views from the catalog alone", async () => {
    expect((await db.page("/api/tables")).data).toEqual([
      { name: "child", kind: "table", url: "http://rowseek.test/api/tables/child" },
      { name: "everything", kind: "view", url: "http://rowseek.test/api/tables/everything" },
      { name: "parent", kind: "table", url: "http://rowseek.test/api/tables/parent" },
    ]);
    expect(db.statements.length).toBeLessThanOrEqual(2);
    for (const { statement } of db.statements)
      expect(statement.sql).toMatch(database.catalogStatement);
  });

  test("describes columns, key, indexes and foreign keys", async () => {
    const { data } = await db.page("child");
    expect(data.columns.map((column) => ({ ...column, type: column.type.toLowerCase() }))).toEqual([
      { name: "id", type: expect.stringMatching(/^int/), nullable: false, sortable: true },
      { name: "x", type: expect.stringMatching(/^(text|varchar)/), nullable: true, sortable: true },
      { name: "y", type: expect.stringMatching(/^int/), nullable: true, sortable: true },
    ]);
    expect(data.key).toEqual(["id"]);
    expect(data.indexes).toContainEqual({
      name: "child_y",
      columns: ["y", "x"],
      unique: false,
      partial: false,
    });
    expect(data.foreign_keys).toEqual([
      { columns: ["x", "y"], table: "parent", referenced_columns: ["b", "a"] },
    ]);
    expect(data.referenced_by).toEqual([]);
    expect((await db.page("parent")).data).toMatchObject({
      key: ["b", "a"],
      referenced_by: [{ table: "child", columns: ["x", "y"], referenced_columns: ["b", "a"] }],
    });
  });

  test("a known table is not read again for each page", async () => {
    await db.page("child/rows");
    db.statements.length = 0;
    await db.page("child/rows");
    expect(db.statements).toHaveLength(1);
  });

  test("an unknown table or column costs one fresh read, then is refused", async () => {
    await db.page("child/rows");
    db.statements.length = 0;
    expectRefused(await db.get("child/rows?sort=nope"), "sort");
    expect(catalogReads()).toBe(1);
    expect((await db.get("nope/rows")).status).toBe(404);
    expect(catalogReads()).toBe(2);
  });

  test("changes to a table show on the very next request", async () => {
    expect((await db.get("late/rows")).status).toBe(404);
    await db.exec("CREATE TABLE late (id integer PRIMARY KEY); INSERT INTO late VALUES (1)");
    expect((await db.page("late/rows")).data).toEqual([{ id: 1 }]);
    await db.exec("ALTER TABLE late ADD COLUMN a integer");
    expect((await db.page("late/rows")).data).toEqual([{ id: 1, a: null }]);
    await db.exec("ALTER TABLE late ADD COLUMN b integer");
    expect(await db.ids("late/rows?sort=b")).toEqual([1]);
    await db.exec("ALTER TABLE late DROP COLUMN a");
    expect((await db.page("late/rows")).data).toEqual([{ id: 1, b: null }]);
    await db.exec(
      "DROP TABLE late; CREATE TABLE late (id integer PRIMARY KEY, b integer NOT NULL)",
    );
    expect(await db.ids("late/rows?filter[b][is_null]=true")).toEqual([]);
    await db.exec(
      "DROP TABLE late; CREATE TABLE late (id integer PRIMARY KEY, b integer); INSERT INTO late VALUES (2, NULL)",
    );
    expect(await db.ids("late/rows?filter[b][is_null]=true")).toEqual([2]);
    await db.exec("DROP TABLE late");
    expect((await db.get("late/rows")).status).toBe(404);
  });
});
