import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

describe.each(databases)("on $name", (database) => {
  const db = withDatabase(
    database,
    `CREATE TABLE t (id integer PRIMARY KEY, at ${database.calendar.type}, day date, town text);
    CREATE INDEX t_at ON t (at, id);
    INSERT INTO t VALUES (1, '2030-12-31T23:59:59.999999Z', '2030-12-31', 'São Paulo'), (2, '2031-01-01T00:00:00Z', '2031-01-01', 'SAO [TOME]'),
      (3, '2031-03-30T21:00:00Z', '2031-03-30', 'Sa\u0303o Lui\u0301s'), (4, '9999-12-31T12:00:00Z', '9999-12-31', 'ŁÓDŹ 東京 a.c'), (5, NULL, NULL, NULL)`,
  );

  test.each([
    ["at][during]=2030", [1]],
    ["at][during]=2031-01", [2]],
    ["at][during]=2031-01-01&tz=Asia/Tokyo", [1, 2]],
    // The clocks go forward on this day, which has 23 hours.
    ["at][during]=2031-03-30&tz=Europe/Helsinki", []],
    ["at][during]=9999", [4]],
    ["day][during]=2031-01-01&tz=America/Lima", [2]],
    ["day][during]=9999-12", [4]],
  ])("filter[%s", async (query, ids) =>
    expect(await db.ids(`t/rows?filter[${query}`)).toEqual(ids),
  );

  test("an index serves `during`", async () => {
    await db.page("t/rows?sort=at&filter[at][during]=2031");
    expect(db.statements.filter(({ options }) => options.queue)).toEqual([]);
  });

  test.each([
    ["sao", [1, 2, 3]],
    ["SÃO", [1, 2, 3]],
    ["luis", [3]],
    ["lodz 東京", [4]],
    ["[tome]", [2]],
    ["a.c", [4]],
    ["s.o", []],
    ["s*o", []],
    ["s^o\\", []],
  ])("a search for %s can ignore accents", async (q, ids) => {
    expect(await db.ids(`t/rows?q_accents=ignore&q=${encodeURIComponent(q)}`)).toEqual(ids);
  });

  test("and heeds them unless asked", async () => {
    expect(await db.ids("t/rows?q=sao")).toEqual([2]);
    expect((await db.page("t/count?q=sao&max_age=60")).data.count).toBe(1);
    expect((await db.page("t/count?q=sao&max_age=60&q_accents=ignore")).data.count).toBe(3);
  });
});
