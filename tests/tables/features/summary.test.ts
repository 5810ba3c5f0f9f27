import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { shopSchema } from "../../support/shop";

describe.each(databases)("a summary on $name", (database) => {
  const time = (seconds) => database.fromUnixTime(`1900000000 + ${seconds}`);
  const db = withDatabase(
    database,
    `${shopSchema(database)};
    CREATE TABLE t (id integer PRIMARY KEY, whole integer, large integer, part double precision, same integer, unused integer,
      minutes ${database.calendar.type}, days ${database.calendar.type}, decades ${database.calendar.type});
    INSERT INTO t SELECT n, nullif(n * 37 % 211 - 100, 11), 1000000000 + n, n * 0.01 - 0.305, 7, NULL,
      ${time("n * 7")}, ${time("n * 7000")}, ${time("n * -5000000")} FROM ${database.series(300)}`,
  );
  const summaryOf = async (query) => (await db.page(query.replace("?", "/summary?column="))).data;

  test.each(["whole", "large", "part", "same"])(
    "of %s is what the database's aggregates give",
    async (column) => {
      const [found] =
        await db.query(`SELECT count(${column}) AS count, count(*) - count(${column}) AS nulls, min(${column}) AS min,
      max(${column}) AS max, sum(${column}) AS sum, avg(${column}) AS mean FROM t WHERE id > 20`);
      const summary = await summaryOf(`t?${column}&filter[id][gt]=20`);
      for (const [name, value] of Object.entries(found))
        expect(summary[name], name).toBeCloseTo(Number(value), 6);
    },
  );

  test.each(["whole", "large", "part", "same", "minutes", "days&tz=Asia/Kolkata", "decades"])(
    "of %s has bins that add up, and that each hold the rows which their bounds select",
    async (query) => {
      const [column] = query.split("&");
      const { count, histogram } = await summaryOf(`t?${query}`);
      expect(histogram.length).toBeGreaterThan(column === "same" ? 0 : 5);
      expect(histogram.length).toBeLessThanOrEqual(32);
      expect(histogram.reduce((total, bin) => total + bin.count, 0)).toBe(count);
      for (const [i, { from, to, count: inBin }] of histogram.entries()) {
        expect(from).toBe(histogram[i - 1]?.to ?? from);
        const bounds = `filter[${column}][gte]=${from}&filter[${column}][lt]=${to}`;
        expect((await db.page(`t/count?${bounds}`)).data.count, bounds).toBe(inBin);
      }
    },
  );

  test("of no values, of text, and of paths", async () => {
    const none = { sum: null, mean: null, histogram: [] };
    expect(await summaryOf("t?unused")).toEqual({
      ...none,
      count: 0,
      nulls: 300,
      min: null,
      max: null,
    });
    expect(await summaryOf("orders?note")).toEqual({
      ...none,
      count: 5,
      nulls: 0,
      min: "five",
      max: "two",
    });
    expect(await summaryOf("orders?customer_id.tenant")).toMatchObject({
      count: 4,
      nulls: 1,
      sum: 5,
      mean: 1.25,
    });
    expect(await summaryOf('orders?"body".n')).toMatchObject({
      count: 3,
      sum: 19,
      histogram: [
        { from: 9, to: 10, count: 1 },
        { from: 10, to: 11, count: 1 },
        { from: null, count: 1 },
      ],
    });
    expect((await summaryOf("orders?body.at")).histogram[0]).toEqual({
      from: "2029-12-31T00:00:00Z",
      to: "2030-01-07T00:00:00Z",
      count: 1,
    });
  });
});
