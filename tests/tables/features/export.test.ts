import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { expectRefused, openApi, withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { withFolder } from "../../support/files";

const LONG = "long ".repeat(10_000);
const MANY = 200_000;
const FORMULAS = [
  "=2+2",
  '=IF(A1,"a",1)',
  "+1",
  "-1+1",
  "@SUM(A1)",
  "\t=1",
  " =1",
  "＝1",
  "\r=1",
  "\n=1",
  ..."＋－＠",
];
const folder = withFolder();

const cellsOf = (csv) => Papa.parse(csv.slice(0, -2), { delimiter: ",", newline: "\r\n" }).data;

describe.each(databases)("export from $name", (database) => {
  const db = withDatabase(
    database,
    `${database.allowWritesDuringReads};
    CREATE TABLE things (id integer PRIMARY KEY, text text, big bigint, real double precision, at ${database.types.instant});
    INSERT INTO things VALUES (1, '6" nail, zinc', 9007199254740993, 0.30000000000000004, '2031-05-06T01:00:00.500100Z'),
      (2, '', -42, -1.5, NULL), (3, NULL, NULL, NULL, NULL), (4, '${LONG}', 0, 1e300, NULL), (5, 'Zoë${"\r\n"}\\.', 1, 2, NULL);
    CREATE TABLE "a/ü" (id integer PRIMARY KEY, "=text" text, n integer, data ${database.types.bytes});
    INSERT INTO "a/ü" VALUES ${[...FORMULAS, "-42", "a=b"].map((text, i) => `(${i}, '${text}', -42, ${database.bytes("00ff")})`)};
    CREATE TABLE many (id integer PRIMARY KEY, v integer, w integer, pad text);
    INSERT INTO many SELECT n, nullif(n % 7, 0), n % 5, '${"x".repeat(100)}' FROM ${database.series(MANY)};
    CREATE INDEX many_v ON many (v, id);
    CREATE VIEW a_view AS SELECT * FROM things`,
  );

  /** A download that has had its first chunk read, and no more. */
  async function begin(path) {
    const reader = (await db.ask(path)).body.getReader();
    const chunks = [(await reader.read()).value];
    const finish = async () => {
      for (let next; !(next = await reader.read()).done;) chunks.push(next.value);
      return Buffer.concat(chunks).toString();
    };
    return { reader, finish };
  }

  test("CSV is whole, spells empty text apart from NULL, and is marked for Excel", async () => {
    const { text, headers } = await db.get("things/export");
    expect(text).toBe(
      [
        "\uFEFFid,text,big,real,at",
        '1,"6"" nail, zinc",9007199254740993,0.30000000000000004,2031-05-06T01:00:00.500100Z',
        '2,"",-42,-1.5,',
        "3,,,,",
        `4,${LONG},0,1e+300,`,
        '5,"Zoë\r\n\\.",1,2,',
        "",
      ].join("\r\n"),
    );
    expect(headers.get("content-type")).toBe("text/csv; charset=utf-8");
  });

  test("a number is untouched and a formula stays text, unless the guard is off", async () => {
    const rows = (mark) => [
      [`${mark}=text`, "n", "data"],
      ...[...FORMULAS.map((text) => mark + text), "-42", "a=b"].map((text) => [
        text,
        "-42",
        "AP8=",
      ]),
    ];
    const path = "a%2Fü/export?bom=false&fields==text,n,data";
    expect(cellsOf(await db.page(path))).toEqual(rows("'"));
    expect(cellsOf(await db.page(`${path}&escape_formulas=false`))).toEqual(rows(""));
  });

  test("the file is named after the table", async () => {
    expect((await db.get("a%2Fü/export")).headers.get("content-disposition")).toBe(
      `attachment; filename="a__.csv"; filename*=UTF-8''a_%C3%BC.csv`,
    );
  });

  test.each(["things", "a_view", "a%2Fü"])("NDJSON of %s is its pages' rows", async (name) => {
    expect(await db.page(`${name}/export?format=ndjson`)).toEqual(await db.walk(`${name}/rows`));
  });

  test.each([
    ["sort=-v&nulls=last", "ORDER BY v DESC NULLS LAST, id DESC"],
    ["sort=v&nulls=last", "ORDER BY v NULLS LAST, id"],
    [
      "sort=w,-v&nulls=first&filter[v][ne]=3",
      "WHERE v IS DISTINCT FROM 3 ORDER BY w, v DESC NULLS FIRST, id DESC",
    ],
    ["filter[pad][contains]=';\\", "WHERE 1 = 0"],
  ])("%s is the database's own answer, from one statement", async (query, clauses) => {
    const csv = await db.page(`many/export?bom=false&fields=id&${query}`);
    const ids = await db.column(`SELECT id FROM many ${clauses}`);
    expect(csv === ["id", ...ids, ""].join("\r\n")).toBe(true);
    expect(
      db.statements.filter(
        ({ statement }) => /ORDER BY t\./.test(statement.sql) && /AS page/.test(statement.sql),
      ),
    ).toEqual([]);
  });

  test("rows that are updated meanwhile come once, as they were", async () => {
    const before = await db.query("SELECT id, v FROM many ORDER BY v NULLS FIRST, id");
    const { finish } = await begin("many/export?sort=v&nulls=first&format=ndjson");
    await db.exec(
      `UPDATE many SET v = 99 WHERE id < 1000; DELETE FROM many WHERE id = ${MANY - 5}`,
    );
    const rows = (await finish())
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(JSON.stringify(rows.map(({ id, v }) => ({ id, v }))) === JSON.stringify(before)).toBe(
      true,
    );
  });

  test("the database waits for a slow client, and stops when it leaves", async () => {
    const isHeld = () => database.isExportWaiting(db);
    const { reader } = await begin("many/export");
    // By the end of a whole other download, an unpaced one would be over too.
    await db.page("many/export");
    await expect.poll(isHeld).toBe(true);
    await reader.cancel();
    await expect.poll(isHeld).toBe(false);
  });

  test("a client that stops reading is cut off when its time is up", async () => {
    // The first chunk has to arrive within this time, on a busy machine too.
    db.served.settings.countTimeoutMs = 3000;
    const { reader } = await begin("many/export");
    await expect(reader.closed).rejects.toThrow(/ran out/);
  });

  test("what is exported imports as the same rows", async () => {
    for (const format of ["csv", "ndjson"]) {
      const { text } = await db.get(`things/export?format=${format}`);
      await folder.read(text, {}, `t.${format}`);
      const api = await openApi(folder.store);
      expect((await api.get("t/export")).text).toBe((await db.get("things/export")).text);
      await api.close();
    }
  });

  test("bad input is refused before any bytes", async () => {
    const cases = { format: "xlsx", fields: "nope", cursor: "x", "filter[id]": "abc", bom: "2" };
    for (const [name, value] of Object.entries(cases))
      expectRefused(await db.get(`things/export?${name}=${value}`), name);
  });
});
