import { expect, test } from "vitest";
import { cellText } from "../../lib/client/cells";
import { parseExact } from "../../lib/client/json";

const shown = (json, type = "") => cellText(parseExact(json), { type });

test("NULL, empty text and the words for them look different", () => {
  expect(["null", '"NULL"', '""', '"empty"'].map((json) => shown(json).kind)).toEqual([
    "null",
    "text",
    "empty",
    "text",
  ]);
});

test("long numbers keep their digits, inside JSON too", () => {
  expect(shown('"9007199254740993"', "bigint")).toEqual({
    kind: "number",
    text: "9007199254740993",
  });
  expect(
    shown('{"n":[9007199254740993,0.1,"9007199254740993 \\" 1"],"__proto__":1}', "jsonb").text,
  ).toBe('{"n": [9007199254740993, 0.1, "9007199254740993 \\" 1"], "__proto__": 1}');
});

test("bytes show their size, unless they are a JSON column's own object", () => {
  expect(shown('{"base64":"AP8="}', "bytea").text).toBe("2 bytes");
  expect(shown('{"base64":"AP8="}', "json").kind).toBe("json");
});

test.each(["interval", "point", "int4range", "tinytext"])("%s is not a number", (type) => {
  expect(shown('"1"', type).kind).toBe("text");
});
