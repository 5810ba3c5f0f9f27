import fc from "fast-check";
import { expect, test } from "vitest";
import { formatSort, formatTableName, parseSort, parseTableName } from "@/lib/schema/names";

const name = fc.string({ unit: fc.constantFrom(...'ab-,."[] \n'), maxLength: 5 });

test("any sort is read back as it was written", () => {
  const sort = fc.array(fc.record({ name, descending: fc.boolean() }), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(sort, (items) => void expect(parseSort(formatSort(items))).toEqual(items)),
    { seed: 1, numRuns: 1000 },
  );
});

test("any table name is read back as it was written", () => {
  const table = fc.record({ schema: fc.option(name), name });
  fc.assert(
    fc.property(
      table,
      (named) => void expect(parseTableName(formatTableName(named))[0]).toEqual(named),
    ),
    { seed: 1, numRuns: 1000 },
  );
});
