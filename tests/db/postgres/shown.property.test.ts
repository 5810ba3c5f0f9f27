// Any value, as shown, finds itself.
import fc from "fast-check";
import { describe, test } from "vitest";
import { expectRefused, withDatabase } from "../../support/api";
import { postgres } from "../../support/databases";
import { assertProperty } from "../../support/scenarios";
import { bytes, double, expectFound, hexOf, iso, quote, text } from "../../support/shown-values";

describe("PostgreSQL", () => {
  const db = withDatabase(
    postgres,
    `CREATE EXTENSION citext; CREATE EXTENSION hstore; CREATE EXTENSION ltree; CREATE TYPE mood AS ENUM ('sad', 'NULL', 'a "b"');
     CREATE TYPE pair AS (a integer, b text); CREATE TYPE spot AS (at point);
     CREATE DOMAIN doc AS jsonb; CREATE DOMAIN list AS integer[]; CREATE DOMAIN positive AS numeric CHECK (VALUE > 0);
     SET timezone = 'UTC'; SET datestyle = 'ISO, YMD'`,
  );
  const among = (...texts) => fc.constantFrom(...texts);
  const whole = (bits) => fc.bigInt({ min: -(2n ** bits), max: 2n ** bits - 1n }).map(String);
  const small = fc.integer({ min: 0, max: 9 });
  const stamp = fc.oneof(
    fc.tuple(iso, small).map(([time, digit]) => `${time}00${digit}`),
    among("infinity", "-infinity", "0044-03-15 12:00 BC", "12000-01-01"),
  );
  const json = fc.oneof(
    fc.json({ maxDepth: 2 }),
    text.map((one) => JSON.stringify(one)),
    among(
      "null",
      "1.0",
      "12345678901234567890.5",
      "[[1], [2]]",
      '{"b": 1,  "a": {"base64": "AQ=="}}',
    ),
  );
  const point = fc
    .tuple(double, small)
    .map(([x, y]) => `(${Number.isFinite(x) ? x % 1e9 : 0},${y})`);
  const TYPES = {
    smallint: whole(15n),
    integer: whole(31n),
    bigint: whole(63n),
    numeric: fc.oneof(double.map(String), among("NaN", "1.00", "1.00000000000000000001")),
    positive: among("0.10", "7"),
    real: fc.float().map(String),
    "double precision": fc.double().map(String),
    money: among("2", "-1000.5"),
    boolean: among("t", "f"),
    text,
    "varchar(30)": text,
    "char(30)": text,
    '"char"': among("a", "\\351", ""),
    name: text,
    citext: text,
    bytea: bytes.map((some) => `\\x${hexOf(some)}`),
    uuid: fc.uuid(),
    date: stamp,
    timestamp: stamp,
    "timestamp(2)": stamp,
    timestamptz: stamp,
    time: fc.oneof(
      iso.map((time) => time.slice(11)),
      among("24:00"),
    ),
    timetz: fc
      .tuple(iso, among("+00", "+09", "-05:30"))
      .map(([time, zone]) => time.slice(11) + zone),
    interval: among("1 day", "24 hours", "-1 mons +2 days -00:00:00.000001", "100 years"),
    "bit(3)": among("001", "110"),
    varbit: among("", "1", "0110"),
    inet: fc.oneof(fc.ipV4(), among("::1", "10.0.0.1/8")),
    cidr: among("10.0.0.0/8", "2001:db8::/32"),
    macaddr: among("08:00:2b:01:02:03"),
    macaddr8: among("08:00:2b:01:02:03:04:05"),
    json: fc.oneof(json, among('{"a": "\\u0000", "a": 2}')),
    jsonb: json.filter((one) => !one.includes("\\u0000")),
    jsonpath: among("$.a[*] ? (@ > 1)"),
    xml: among("<a b='1'/>", "text", '<?xml version="1.0"?><a/>'),
    tsvector: among("a:1 'b c'", ""),
    tsquery: among("a & !b"),
    int4range: among("empty", "[1,3]", "(,)"),
    tstzrange: among("[2031-05-06 10:00:00.5+09,)"),
    nummultirange: among("{}", "{[1.0,2),[3,4]}"),
    point,
    box: fc.tuple(point, point).map(String),
    lseg: fc.tuple(point, point).map(String),
    polygon: fc.tuple(point, point, point).map(String),
    path: among("[(0,0),(1,1)]", "((0,0),(1,1))"),
    circle: point.map((centre) => `<${centre},2>`),
    line: among("{1,-1,0}"),
    oid: among("0", "4294967295"),
    regclass: among("pg_class"),
    xid: among("5"),
    tid: among("(0,1)"),
    pg_lsn: among("16/B374D848"),
    pg_snapshot: among("10:20:10,14"),
    int2vector: among("1 2", "7"),
    mood: among("sad", "NULL", 'a "b"'),
    pair: among("(1,a)", "(,)", '(2,"x,y")'),
    spot: among('("(1,2)")'),
    hstore: among('a=>1, "b c"=>NULL'),
    ltree: among("a.b"),
    doc: among('{"a": [1]}', "[1]"),
    list: among("{1,2}", "{}"),
  };

  /** One table for the type and one for arrays of it, each with all of a sample's values. */
  test.each(Object.keys(TYPES))("in a column of %s, and of its arrays", (type) =>
    assertProperty(
      fc.asyncProperty(
        fc.array(TYPES[type], { minLength: 3, maxLength: 3 }),
        fc.boolean(),
        async (texts, indexed) => {
          const [a, b, c] = texts.map((one) => `CAST(${quote(one)} AS ${type})`);
          const arrays = [
            `ARRAY[${a}, NULL::${type}, ${b}]`,
            type === "list" ? `ARRAY[${c}]` : `ARRAY[[${c}], [${a}]]`,
            indexed || type === "list" ? "'{}'" : `array_fill(${c}, '{2}', '{0}')`,
          ];
          const tables = [
            [type, [a, b, c]],
            ...(type === "int2vector" ? [] : [[`${type}[]`, arrays]]),
          ];
          for (const [declared, values] of tables) {
            await db.exec(`DROP TABLE IF EXISTS t; CREATE TABLE t (id serial PRIMARY KEY, v ${declared});
            INSERT INTO t (v) VALUES ${values.map((value) => `(${value})`)}, (NULL)`);
            if (indexed && (await db.page("t")).data.columns[1].sortable)
              await db.exec("CREATE INDEX ON t (v, id)");
            await expectFound(db, "t");
          }
        },
      ),
      2,
    ),
  );

  test("a value that the type cannot hold is refused by name", async () => {
    await db.exec(
      "CREATE TABLE odd (id integer PRIMARY KEY, p point, j json, a jsonb[], b bytea[], z timetz)",
    );
    for (const [column, value] of [
      ["p", "(1"],
      ["j", '{"a":'],
      ["a", "[1"],
      ["b", '[{"base64":"!"}]'],
      ["z", "noon"],
    ])
      expectRefused(
        await db.get(`odd/rows?filter[${column}]=${encodeURIComponent(value)}`),
        `filter[${column}]`,
      );
  });
});
