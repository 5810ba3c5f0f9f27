import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PARAMETERS } from "@/lib/http/request/parameters";
import { encodeCursor } from "@/lib/paging/cursor";
import { FILTER_OPS } from "@/lib/shared/filter-operators";
import { describeTable } from "@/lib/tables/catalog/describe";
import { openList } from "@/lib/tables/list/list";
import { expectRefused, ROUTE_PATHS, withDatabase } from "../support/api";
import { databases } from "../support/databases";
import { upTo } from "../support/served";

const PAGE = "00000000-0000-0000-0000-00000000000a";
const COLUMNS = ["id", "name", "at", "score", "data", "uuid", "nope", '"', ""];
const column = fc.constantFrom(...COLUMNS);
const value = fc.oneof(
  column,
  fc.constantFrom(
    "0",
    "1",
    "3",
    "-1",
    "1e999",
    "NaN",
    "99999999999999999999999",
    "0.5",
    "true",
    "\0",
    "a\0b",
    "%",
    "'",
    "\\",
    "*",
    "..",
    "__proto__",
    "constructor",
    "2030-02-30",
    "2030-01-01",
    "0000-01-01",
    "+275760-09-13",
    "infinity",
    "-at,name",
    "at:desc",
    "day",
    "estimate",
    "sample",
    "last",
    "{",
    "[1,",
    "Mars/Olympus",
    "é😀",
  ),
  fc.string({ unit: "binary", maxLength: 8 }),
);
const name = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...Object.keys(PARAMETERS)) },
  {
    weight: 3,
    arbitrary: fc
      .tuple(column, fc.constantFrom(...FILTER_OPS, "x"))
      .map(([one, op]) => `filter[${one}][${op}]`),
  },
  column.map((one) => `last_${one}`),
  fc.constantFrom(
    "chunk",
    "chunk_size",
    "capture_time",
    "url",
    "active",
    "seek",
    "per_page",
    "letter",
    "ids[]",
    "filter",
    "filter[",
    "__proto__",
  ),
);

describe.each(databases)("$name", (database) => {
  const db = withDatabase(
    database,
    `${["crates", "versions", "pages"]
      .map(
        (table) => `
    CREATE TABLE ${table} (id integer PRIMARY KEY, name text, at timestamp, score real, data ${database.types.bytes},
      uuid uuid, url text, active boolean, capture_time timestamp, updated_at timestamp);
    INSERT INTO ${table} (id, name, at, score) SELECT n, 'a' || n, '2030-01-01 00:00:00', n FROM ${database.series(5)}`,
      )
      .join(";")};
    ALTER TABLE versions ADD COLUMN page_uuid uuid;
  UPDATE pages SET uuid = '${PAGE}' WHERE id = 1;
  CREATE TABLE linked (id integer PRIMARY KEY, crate integer REFERENCES crates, parent integer REFERENCES linked, doc ${database.types.json}, note text);
  INSERT INTO linked VALUES (1, 1, 1, '{"id": 1e300, "at": "2030-01-01", "name": [true, "é"], "0": -0.0}', 'é'), (2, NULL, 1, '"x"', NULL);
  CREATE VIEW v AS SELECT id, name, at FROM crates`,
  );
  const settings = {
    seed: Number(process.env.PROPERTY_SEED ?? 8),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 150),
  };

  async function expectNoFault(path, pairs, accept) {
    db.served.settings.allowSql = true;
    const typed = path.startsWith("/api/sql") ? "&sql=SELECT * FROM crates ORDER BY name" : "";
    const url = `${path}?${new URLSearchParams(pairs)}${typed}`;
    const { status, text } = await db.get(url, { headers: { accept } });
    expect([200, 400, 404, 410], `${url}\n${text}`).toContain(status);
  }

  test("malformed paths and their values get no 500", () => {
    const start = fc.constantFrom(
      "doc",
      "crate",
      "crate.name",
      "crate.at",
      "crate.data",
      "parent.doc",
      "parent.parent",
    );
    const path = fc
      .tuple(start, fc.array(value, { maxLength: 2 }))
      .map((parts) => parts.flat().join("."));
    const pair = fc.oneof(
      fc
        .tuple(path, fc.constantFrom(...FILTER_OPS), value)
        .map(([one, op, text]) => [`any[g][${one}][${op}]`, text]),
      fc.tuple(fc.constantFrom("sort", "fields"), path),
      fc.tuple(fc.constantFrom("start", "q"), value),
    );
    const routes = fc.constantFrom("rows", "rows", "summary", "calendar", "facets", "export");
    const property = fc.asyncProperty(
      routes,
      path,
      fc.array(pair, { maxLength: 2 }),
      (route, chosen, pairs) =>
        expectNoFault(
          `linked/${route}`,
          [...pairs, ["column", chosen], ["q_accents", "ignore"]],
          "*/*",
        ),
    );
    return fc.assert(property, { ...settings, numRuns: 4 * settings.numRuns });
  });

  test.each(ROUTE_PATHS)("%s meets malformed parameters with no 500", (route) =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom("crates", "crates", "v", "%00", "a.%22"),
        fc.array(fc.tuple(name, value), { maxLength: 3 }),
        fc.boolean(),
        (table, pairs, plain) => {
          const needed = /calendar|facets|summary/.test(route) ? [["column", "at"]] : [];
          return expectNoFault(
            route
              .replace("[uuid]", table === "crates" ? PAGE : table)
              .replace(/\[+[^/]+\]+/, table),
            [...needed, ...pairs],
            plain ? "*/*" : "application/vnd.api+json",
          );
        },
      ),
      settings,
    ),
  );

  test.each(["crates", "v"])(
    "cursors of %s that are damaged, or well formed around nonsense, give no 500",
    async (name) => {
      const list = await openList(db.served, await describeTable(db.served, name), {
        filters: [],
        sort: { items: [{ name: "at", descending: true }], input: {} },
      });
      const forged = fc
        .record({
          place: fc.record({
            values: fc.array(
              fc.oneof(
                value,
                fc.constantFrom(null, "x".repeat(2000), `t${"x".repeat(2000)}`, "i1", "tx", {
                  digest: "ab",
                  prefix: "\0",
                }),
              ),
              { maxLength: 3 },
            ),
            side: fc.constantFrom("before", "after"),
          }),
          backward: fc.boolean(),
          offset: fc.constantFrom(
            0,
            0,
            1,
            -1,
            600,
            Number.MAX_SAFE_INTEGER,
            Number.MIN_SAFE_INTEGER,
          ),
        })
        .filter(
          ({ place }) =>
            place.values.length <= list.order.length &&
            !(
              place.values.some((one) => one?.digest) &&
              place.values.some((one) => one?.length > 900)
            ),
        )
        .map((cursor) => encodeCursor(list.table, list.order, cursor));
      const cursor = fc.oneof(
        { weight: 4, arbitrary: forged },
        fc.tuple(forged, fc.nat(60)).map(([text, i]) => text.slice(0, i) + text.slice(i + 1)),
      );
      await fc.assert(
        fc.asyncProperty(
          fc.uniqueArray(
            fc.tuple(fc.constantFrom("cursor", "until", "page[after]", "page[before]"), cursor),
            { minLength: 1, maxLength: 2, selector: ([key]) => key },
          ),
          (pairs) => expectNoFault(`${name}/rows`, [["sort", "-at"], ...pairs], "*/*"),
        ),
        { ...settings, numRuns: settings.numRuns * 3 },
      );
    },
  );

  test("a whole cursor with too many values, or too far an offset, is refused", async () => {
    const { table, order } = await openList(db.served, await describeTable(db.served, "crates"), {
      filters: [],
    });
    const ask = (values, offset) => {
      const cursor = { place: { values, side: "after" }, backward: false, offset };
      return db.get(`crates/rows?cursor=${encodeCursor(table, order, cursor)}`);
    };
    const { maxOffset } = db.served.settings;
    expect((await ask([null], maxOffset)).status).toBe(200);
    expectRefused(await ask([null], maxOffset + 1), "cursor");
    expectRefused(await ask([null, null], 0), "cursor");
  });

  test("what is beyond a limit is refused before the database is asked", async () => {
    await db.page("crates/rows");
    db.statements.length = 0;
    expect((await db.get(`crates/rows?q=${"x".repeat(12_001)}`)).status).toBe(414);
    expectRefused(await db.get(`crates/rows?${"filter[id]=1&".repeat(101)}`), "filter[id]");
    expectRefused(await db.get(`crates/rows?sort=${upTo(21)}`), "sort");
    expect(db.statements).toEqual([]);
    expect((await db.get(`crates/rows?cursor=${"x".repeat(16_001)}`)).body.detail).toContain(
      "16000",
    );
  });
});
