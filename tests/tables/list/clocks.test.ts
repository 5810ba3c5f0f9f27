import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";

// Each holds 2025-03-10T23:59:59Z, 2025-03-11T00:00:00Z, and a later time on the 13th.
const CLOCKS = [
  [
    "Core Data",
    "double precision",
    { epoch: "2001-01-01", unit: "seconds" },
    ["763343999", "763344000", "763516800.25"],
  ],
  [
    "Chrome",
    "bigint",
    { epoch: "1601-01-01", unit: "microseconds" },
    ["13386124799000000", "13386124800000000", "13386297600000001"],
  ],
  [
    ".NET",
    "bigint",
    { epoch: "0001-01-01T00:00:00Z", unit: "ticks" },
    ["638772479990000000", "638772480000000000", "638774208000000001"],
  ],
  ["Excel", "numeric", { epoch: "1899-12-30", unit: "days" }, ["45726.99999", "45727", "45729.5"]],
  ["Unix", "integer", { unit: "seconds" }, ["1741651199", "1741651200", "1741824000"]],
];

describe.each(databases)("on $name", (database) => {
  const db = withDatabase(database);

  test.each(CLOCKS)(
    "%s's numbers are times once the config says so",
    async (_, type, clock, values) => {
      await db.exec(`DROP TABLE IF EXISTS t; CREATE TABLE t (id integer PRIMARY KEY, at ${type}, note text); CREATE INDEX i ON t (at, id);
      INSERT INTO t (id, at) VALUES ${values.map((value, i) => `(${i + 1}, ${value})`)}`);
      await db.configure({ tables: { t: { columns: { at: clock } } } });
      const ids = (op, time) => db.ids(`t/rows?sort=at&filter[at][${op}]=${time}`);
      const byOp = (time) =>
        Promise.all(["lt", "lte", "eq", "gte", "gt"].map((op) => ids(op, time)));
      expect(await byOp("2025-03-11")).toEqual([[1], [1, 2], [2], [2, 3], [3]]);
      expect(await byOp("2025-03-11T00:00:00.5Z")).toEqual([[1, 2], [1, 2], [], [3], [3]]);
      expect(await ids("lt", "9999-01-01")).toEqual([1, 2, 3]);
      expect(await ids("eq", values[2])).toEqual([3]);

      const { data, meta } = await db.page("t/rows?sort=at&start=2025-03-11");
      expect([data.map(({ at }) => String(at)), meta.indexed]).toEqual([values.slice(1), true]);
      for (const counted of [true, false]) {
        const days = (await db.page(`t/calendar?column=at&unit=day&include_total=${counted}`)).data;
        expect(days.map(({ from, has_rows }) => [from.slice(0, 10), has_rows])).toEqual([
          ["2025-03-10", true],
          ["2025-03-11", true],
          ["2025-03-12", false],
          ["2025-03-13", true],
        ]);
        expect(await db.ids(days[1].url)).toEqual([2]);
      }
      expect((await db.page("t")).data.columns[1].time).toMatchObject(clock);
    },
  );

  test("a clock that does not fit is refused by name", async () => {
    const configure = (columns) => db.configure({ tables: { u: { columns } } });
    await db.exec(`CREATE TABLE u (id integer PRIMARY KEY, note text)`);
    await expect(configure({ note: { unit: "seconds" } })).rejects.toThrow(
      /u\.columns.*holds no numbers/,
    );
    await expect(configure({ nope: { unit: "seconds" } })).rejects.toThrow(/no column "nope"/);
    await expect(configure({ id: { unit: "years" } })).rejects.toThrow(/columns\.id\.unit/);
    await expect(configure({ id: { unit: "days", epoch: "1900" } })).rejects.toThrow(
      /columns\.id\.epoch/,
    );
  });
});
