import { beforeAll, describe, expect, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { databases, postgres } from "../../support/databases";
import { workFor } from "../../support/work";

// Around both of New York's clock changes in 2031, to the millisecond, with empty months between.
const TIMES = [
  "2030-12-31T23:59:59.999Z",
  "2031-01-01T00:00:00.000Z",
  "2031-03-09T04:59:59.999Z",
  "2031-03-09T05:00:00.000Z",
  "2031-03-10T03:59:59.999Z",
  "2031-03-10T04:00:00.000Z",
  "2031-11-02T04:00:00.000Z",
  "2031-11-03T04:59:59.000Z",
  "2031-11-03T05:00:00.000Z",
];
const text = (time) => `'${time}'`;

describe.each(databases)("the calendar on $name", (database) => {
  const db = withDatabase(database);
  const timeType = database.calendar.type;
  const periods = async (path) => (await db.page(path)).data;
  let made = 0;
  async function tableOf(type, values) {
    const name = `t${++made}`;
    await db.exec(`CREATE TABLE ${name} (id integer PRIMARY KEY, at ${type});
      INSERT INTO ${name} VALUES ${[...values, "NULL"].map((value, i) => `(${i}, ${value})`)}`);
    return name;
  }

  // PostgreSQL's own date_trunc is the oracle for every database.
  describe("agrees with date_trunc", () => {
    const oracle = withDatabase(postgres);
    const expected = async (unit, zone) => {
      const rows =
        await oracle.query(`SELECT to_char(date_trunc('${unit}', at, '${zone}') AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"') AS start,
        array_agg(n::int - 1 ORDER BY n) AS ids FROM unnest(ARRAY[${TIMES.map(text)}]::timestamptz[]) WITH ORDINALITY u(at, n) GROUP BY 1 ORDER BY 1`);
      return rows.map(({ start, ids }) => [start, ids]);
    };

    test.each(
      database.calendar.spellings.flatMap(([type, spell]) =>
        [false, true].map((indexed) => [type, String(spell(TIMES[0], 0)), indexed, spell]),
      ),
    )("for %s like %s (indexed: %s)", async (type, _, indexed, spell) => {
      const name = await tableOf(type, TIMES.map(spell));
      if (indexed) await db.exec(`CREATE INDEX ${name}_at ON ${name} (at)`);
      const cases = [
        ...["year", "quarter", "month", "week", "day"].map((unit) => [unit, "America/New_York"]),
        ["month", "UTC"],
        ["day", "Asia/Kathmandu"],
      ];
      for (const [unit, zone] of cases) {
        const path = `${name}/calendar?column=at&unit=${unit}&tz=${zone}`;
        const [all, counted, truth] = [
          await periods(path),
          await periods(`${path}&include_total=true`),
          await expected(unit, zone),
        ];
        const occupied = all.filter(({ has_rows }) => has_rows);
        expect(
          await Promise.all(
            occupied.map(async ({ from, url }) => [from, (await db.ids(url)).sort()]),
          ),
          path,
        ).toEqual(truth);
        expect(
          counted.filter(({ count }) => count > 0).map(({ from, count }) => [from, count]),
        ).toEqual(truth.map(([from, ids]) => [from, ids.length]));
        expect(counted.map((period) => ({ ...period, count: undefined }))).toEqual(all);
        expect([all[0].has_rows, all.at(-1).has_rows]).toEqual([true, true]);
        expect(all.slice(1).map(({ from }) => from)).toEqual(all.slice(0, -1).map(({ to }) => to));
      }
    });
  });

  test.each([
    ["America/New_York", "2031-03-09", [23]],
    ["America/New_York", "2031-11-02", [25]],
    ["Australia/Lord_Howe", "2031-10-05", [23.5]],
    // Midnight was skipped here, and a whole day there.
    ["America/Sao_Paulo", "2018-11-04", [23]],
    ["Pacific/Apia", "2011-12-30", [24]],
  ])("in %s, the day from %s is as long as it was", async (zone, day, hours) => {
    const name = await tableOf(timeType, ["'2010-01-01T00:00:00Z'", "'2032-01-01T00:00:00Z'"]);
    const found = await periods(
      `${name}/calendar?column=at&unit=day&tz=${zone}&from=${day}&to=${day}T12:00`,
    );
    expect(found.map(({ from, to }) => (Date.parse(to) - Date.parse(from)) / 3600e3)).toEqual(
      hours,
    );
  });

  test("a microsecond before midnight is the day before", async () => {
    const name = await tableOf(timeType, ["'2031-05-06T23:59:59.999999Z'"]);
    expect(await periods(`${name}/calendar?column=at&unit=day`)).toMatchObject([
      { from: "2031-05-06T00:00:00Z", has_rows: true },
    ]);
  });

  test("a date is the same day in every zone", async () => {
    const name = await tableOf("date", ["'2031-01-01'", "'2031-01-31'", "'2031-02-01'"]);
    const found = await periods(
      `${name}/calendar?column=at&tz=America/New_York&include_total=true`,
    );
    expect(found).toMatchObject([{ from: "2031-01-01T05:00:00Z", count: 2 }, { count: 1 }]);
    expect(await db.ids(found[0].url)).toEqual([0, 1]);
  });

  test("values that are no finite time are left out, and a far one needs from and to", async () => {
    const name = await tableOf(timeType, [...TIMES.map(text), ...database.calendar.nonTimes]);
    expect(await periods(`${name}/calendar?column=at&unit=year`)).toHaveLength(2);
    await db.exec(`INSERT INTO ${name} VALUES (99, '9999-12-31T23:59:59Z')`);
    expectRefused(await db.get(`${name}/calendar?column=at&unit=year`), "unit");
    expect(await periods(`${name}/calendar?column=at&unit=year&to=2033`)).toHaveLength(3);
    expect(
      await db.ids((await periods(`${name}/calendar?column=at&unit=year&from=9999`))[0].url),
    ).toEqual([99]);
  });

  test("the first day of year 1 has a link that works, west of Greenwich too", async () => {
    const name = await tableOf(timeType, ["'0001-01-01T00:00:00Z'"]);
    const [period] = await periods(`${name}/calendar?column=at&unit=year&tz=America/New_York`);
    expect([period.has_rows, await db.ids(period.url)]).toEqual([true, [0]]);
  });

  test("filters narrow the periods and stay in their links; a view works too", async () => {
    const name = await tableOf(timeType, TIMES.map(text));
    await db.exec(`CREATE VIEW ${name}_view AS SELECT * FROM ${name}`);
    for (const table of [name, `${name}_view`]) {
      const found = await periods(`${table}/calendar?column=at&unit=quarter&filter[id][gte]=4`);
      expect(found.map(({ has_rows }) => has_rows)).toEqual([true, false, false, true]);
      expect(await db.ids(found[0].url)).toEqual([4, 5]);
      expect(await periods(`${table}/calendar?column=at&filter[id]=-1`)).toEqual([]);
      expect(await periods(`${table}/calendar?column=at&from=2040`)).toEqual([]);
    }
    expect(await periods(`${await tableOf(timeType, [])}/calendar?column=at`)).toEqual([]);
  });

  describe("with an index", () => {
    beforeAll(() =>
      db.exec(`CREATE TABLE many (id integer PRIMARY KEY, at ${timeType}, kind integer);
        INSERT INTO many SELECT n, ${database.fromUnixTime("1900000000 + n * 600")}, n % 2
        FROM ${database.series(100_000)} WHERE n NOT BETWEEN 30000 AND 50000;
        CREATE INDEX many_at ON many (at)`),
    );

    test.each(["", "&filter[kind]=1", "&filter[at][gte]=2030-01-01"])(
      "has_rows costs a probe a period, and counts nothing%s",
      async (filter) => {
        const { page, work } = await workFor(
          database,
          db,
          `many/calendar?column=at&tz=Asia/Tokyo${filter}`,
        );
        expect(page.data.map(({ has_rows }) => Number(has_rows)).join("")).toBe(
          "111111110001111111111111",
        );
        expect(work).toBeGreaterThan(20);
        expect(work).toBeLessThan(1000);
        expect(page.data[0]).not.toHaveProperty("count");
      },
    );
  });

  test("bad input is refused by name", async () => {
    const name = await tableOf(timeType, TIMES.map(text));
    const cases = { "": "column", "column=id": "column", "column=nope": "column" };
    for (const bad of [
      "unit=hour",
      "tz=Mars/Olympus",
      "tz=",
      "tz=2031-01-01T00:00Z",
      "from=soon",
      "to=-271821-04-20T00:00:00Z",
      "to=2031-02-30",
      "to=2030&from=2031",
      "include_total=1",
      "filter[id]=x",
    ]) {
      cases[`column=at&${bad}`] = bad.split("=")[0];
    }
    for (const [query, parameter] of Object.entries(cases))
      expectRefused(await db.get(`${name}/calendar?${query}`), parameter);
  });
});
