import { describe, expect, test } from "vitest";
import { withDatabase } from "../support/api";
import { engines } from "../support/engines";

// Scripts store cursors. These were issued in format 1 and must open the same rows in every release.
const ISSUED = {
  SQLite: [
    [
      "t/rows?sort=v&nulls=first&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6Inl0a2lhVHJCIiwic2lkZSI6ImFmdGVyIiwiYXQiOltudWxsLCJpMSJdLCJzdW0iOiJhZWhBQ21kZyJ9",
      [4],
    ],
    [
      "t/rows?sort=v&nulls=first&limit=3&cursor=eyJ2IjoxLCJvcmRlciI6Inl0a2lhVHJCIiwic2lkZSI6ImFmdGVyIiwiYXQiOlt7ImRpZ2VzdCI6ImY0MDVkNDgzOTY1ZGY3MGYzNTJlMjE1YSJ9LCJpMyJdLCJzdW0iOiJvejFrN1JFeiJ9",
      [2],
    ],
    [
      "t/rows?sort=-v&nulls=last&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6IklyQWx0dkotIiwic2lkZSI6ImFmdGVyIiwiYXQiOlsidMOpIiwiaTIiXSwic3VtIjoidUl2TFRRWEMifQ",
      [3],
    ],
    [
      "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6Ii1oVFl3RHBQIiwic2lkZSI6ImFmdGVyIiwiYXQiOltdLCJiYWNrIjp0cnVlLCJzdW0iOiJ1cTB5cWVTViJ9",
      [3, 4],
    ],
    [
      "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6Ii1oVFl3RHBQIiwic2lkZSI6ImJlZm9yZSIsImF0IjpbImkzIl0sImJhY2siOnRydWUsInN1bSI6IlNsX21FVnAyIn0",
      [1, 2],
    ],
    [
      "w/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6IlZtRW1GbWUwIiwic2lkZSI6ImJlZm9yZSIsImF0IjpbXSwib2Zmc2V0IjoyLCJzdW0iOiJDWkJfTmFLTyJ9",
      [3, 4],
    ],
  ],
  PostgreSQL: [
    [
      "t/rows?sort=v&nulls=first&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6InFXNVhnYWV6Iiwic2lkZSI6ImFmdGVyIiwiYXQiOltudWxsLCIxIl0sInN1bSI6IkdJQlI5MFl4In0",
      [4],
    ],
    [
      "t/rows?sort=v&nulls=first&limit=3&cursor=eyJ2IjoxLCJvcmRlciI6InFXNVhnYWV6Iiwic2lkZSI6ImFmdGVyIiwiYXQiOlt7ImRpZ2VzdCI6IjVjMGUwZWE0MjE1NzFjMzAwYjVkZjZhZSJ9LCIzIl0sInN1bSI6ImRrOUVWLXBmIn0",
      [2],
    ],
    [
      "t/rows?sort=-v&nulls=last&limit=1&cursor=eyJ2IjoxLCJvcmRlciI6InZxWEtNWVZnIiwic2lkZSI6ImFmdGVyIiwiYXQiOlsiw6kiLCIyIl0sInN1bSI6ImxUejVic29NIn0",
      [3],
    ],
    [
      "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6ImFWWS1zbzR3Iiwic2lkZSI6ImFmdGVyIiwiYXQiOltdLCJiYWNrIjp0cnVlLCJzdW0iOiJ6Y0NuUy1tLSJ9",
      [3, 4],
    ],
    [
      "t/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6ImFWWS1zbzR3Iiwic2lkZSI6ImJlZm9yZSIsImF0IjpbIjMiXSwiYmFjayI6dHJ1ZSwic3VtIjoiVEhGVW54Z0cifQ",
      [1, 2],
    ],
    [
      "w/rows?limit=2&cursor=eyJ2IjoxLCJvcmRlciI6Imk0elZDQkhwIiwic2lkZSI6ImJlZm9yZSIsImF0IjpbXSwib2Zmc2V0IjoyLCJzdW0iOiItWlQ2T0NxYSJ9",
      [3, 4],
    ],
  ],
};

describe.each(engines)("cursors of format 1 on $name", (engine) => {
  const db = withDatabase(
    engine,
    `CREATE TABLE t (id integer PRIMARY KEY, v text); CREATE VIEW w AS SELECT id FROM t;
     INSERT INTO t VALUES (1, NULL), (2, 'é'), (3, '${"x".repeat(2000)}'), (4, 'a')`,
  );

  test.each(ISSUED[engine.name])("%s", async (path, ids) => {
    expect(await db.ids(path)).toEqual(ids);
  });
});
