import { expect, test } from "vitest";
import { cellOf } from "@/lib/client/cells/cells";
import { kindOf } from "@/lib/client/cells/kinds";
import { joinedPath } from "@/lib/client/url-state/foreign-keys";
import { parseExact, stringifyExact } from "@/lib/shared/json";

const shown = (json, kind = "text", truncated) => cellOf(parseExact(json), { kind }, truncated);

test("NULL, empty text and the words for them look different", () => {
  expect(["null", '"NULL"', '""', '"empty"'].map((json) => shown(json).look)).toEqual([
    "null",
    "text",
    "empty",
    "text",
  ]);
});

test("text of only spaces can be seen", () => {
  expect(shown('" \\n"')).toEqual({ look: "blank", text: '" \\n"' });
});

test("long numbers keep their digits, inside JSON too", () => {
  expect(shown('"9007199254740993"', "number")).toEqual({
    look: "number",
    text: "9007199254740993",
  });
  expect(
    shown('{"n":[9007199254740993,0.1,"9007199254740993 \\" 1"],"__proto__":1}', "json").text,
  ).toBe('{"n": [9007199254740993, 0.1, "9007199254740993 \\" 1"], "__proto__": 1}');
});

test("JSON is indented as JSON.stringify would", () => {
  const value = { a: [1, { b: [] }, {}], c: "x" };
  expect(stringifyExact(value, "")).toBe(JSON.stringify(value, null, 2));
});

test("bytes show their size, unless they are a JSON column's own object", () => {
  expect(shown('{"base64":"AP8="}', "bytes").text).toBe("0x00ff (2 bytes)");
  expect(shown('{"base64":"AP8="}', "json").look).toBe("json");
});

test("only a whole http or https address is a link", () => {
  expect(shown('"HTTPS://a.example/x?y"').look).toBe("url");
  for (const text of [
    "javascript:alert(1)",
    "data:text/html,x",
    "//a.example",
    "http://",
    " https://a.example",
    "https://a.example b",
  ]) {
    expect(shown(JSON.stringify(text)).look, text).toBe("text");
  }
  expect(shown('"https://a.example/cut"', "text", true).look).toBe("text");
});

test.each([
  ["interval", [], "other"],
  ["point", [], "other"],
  ["int4range", [], "other"],
  ["bigint[]", [], "json"],
  ["UNSIGNED BIG INT", [], "number"],
  ["tinyint(1)", [0, 1], "boolean"],
  ["tinyint(1)", [0, 2], "number"],
  ["TEXT", ["2031-05-06 01:00:00"], "time"],
  ["TEXT", ["2031-05-06"], "date"],
  ["INTEGER", [1935795600], "time"],
])("a %s column holding %j is of the kind %s", (type, values, kind) => {
  expect(kindOf({ name: "created_at", type }, values)).toBe(kind);
});

test("a foreign key is followed only with all its values whole", () => {
  const key = { table: "a/b", columns: ["x", "y"], referenced_columns: ["p", "q,r"] };
  const path = (values, truncated = []) => joinedPath({ values, truncated }, key, "out");
  expect(decodeURIComponent(path({ x: 0, y: { base64: "AQ==" } }))).toBe(
    '/tables/a/b?filter[p]=0&filter["q,r"]=AQ==',
  );
  expect([path({ x: 1, y: null }), path({ x: 1 }), path({ x: 1, y: "a" }, ["y"])]).toEqual([
    null,
    null,
    null,
  ]);
});
