import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("on $name", (database) => {
  const db = withDatabase(database);

  test.each(database.equalSpellings)(
    "a place in a %s key lies after every spelling of its value",
    async (type, keys, other) => {
      await db.exec(`DROP TABLE IF EXISTS t; CREATE TABLE t (k ${type} NOT NULL PRIMARY KEY, id integer);
      INSERT INTO t VALUES ('${keys[0]}', 1), ('${keys[1]}', 2)`);
      const { data, links } = await db.page(`t/rows?last_k=${encodeURIComponent(other)}`);
      expect(data.map(({ id }) => id)).toEqual([2]);
      expect(await db.ids(links.prev)).toEqual([1]);

      // The same holds for a cursor whose row is then spelled anew.
      const { next } = (await db.page("t/rows?limit=1")).links;
      await db.exec(`UPDATE t SET k = '${other}' WHERE id = 1`);
      expect(await db.ids(next)).toEqual([2]);
    },
  );

  test("a declared key that repeats after all never brings a page back", async () => {
    await db.exec(
      "CREATE VIEW twice AS SELECT 1 AS id UNION ALL SELECT 1 UNION ALL SELECT 1 UNION ALL SELECT 2",
    );
    await db.configure({ tables: { twice: { key: "id" } } });
    expect(await db.ids("twice/rows?last_id=1&limit=1")).toEqual([2]);
  });
});
