import { describe, expect, test } from "vitest";
import { withDatabase } from "../support/api";
import { databases } from "../support/databases";

// Scripts store cursors. Those in each database's fixture were issued in format 1 and must open the same rows in every release.
describe.each(databases)("cursors of format 1 on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, v text); CREATE VIEW w AS SELECT id FROM t;
     INSERT INTO t VALUES (1, NULL), (2, 'é'), (3, '${"x".repeat(2000)}'), (4, 'a')`,
  );

  test.each(database.releasedCursors)("%s", async (path, ids) => {
    expect(await db.ids(path)).toEqual(ids);
  });
});
