import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("on $name", (database) => {
  const db = withDatabase(database);
  const { columns: most, type } = database.widestTable;

  test.each([most / 2 + 100, most])(
    "a table and a view of %i columns give their rows",
    async (width) => {
      // SQLite takes seconds to prepare these statements, and a busy machine must not fail the test.
      db.served.settings.queryTimeoutMs = 300_000;
      const names = Array.from({ length: width }, (_, i) => `c${i}`);
      const last = names.at(-1);
      await db.exec(`CREATE TABLE t${width} (${names.map((name) => `${name} ${type}`)});
      INSERT INTO t${width} (${last}) VALUES ('a'), ('b'), ('c'); CREATE VIEW v${width} AS SELECT * FROM t${width}`);
      for (const name of [`t${width}`, `v${width}`]) {
        const rows = await db.walkBothWays(`${name}/rows?limit=2&truncate=5`);
        expect(rows.map((row) => [Object.keys(row).length, row[last]])).toEqual(
          ["a", "b", "c"].map((value) => [width, value]),
        );
        expect(await db.page(`${name}/export?format=ndjson`)).toEqual(rows);
        expect((await db.page(`${name}/rows?q=b&sort=-${last}`)).data).toEqual([rows[1]]);
      }
    },
  );
});
