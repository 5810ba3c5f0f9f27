import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { assertProperty, compile, scenarios } from "../../support/scenarios";

describe.each(databases)("on $name", (database) => {
  const db = withDatabase(database);

  test(
    "landmarks, skip and until cut a list as OFFSET does, with no gap or overlap",
    { timeout: 900_000 },
    async () => {
      const property = fc.asyncProperty(
        scenarios(database),
        fc.integer({ min: 1, max: 9 }),
        fc.nat(12),
        async (scenario, stride, skip) => {
          const { setup, path, oracle } = compile(database, scenario);
          await db.exec(setup);
          const { advice } = (await db.page(path)).meta;
          if (advice && scenario.takeAdvice) await db.exec(advice);
          const expected = await db.oracle(oracle);

          const landmarks = await db.page(
            `${path.replace("/rows", "/landmarks")}&stride=${stride}`,
          );
          expect(landmarks.pop().count).toBe(expected.length);
          expect(landmarks.map(({ row }) => row)).toEqual(
            expected.map((_, i) => i + 1).filter((row) => (row - 1) % stride === 0),
          );
          for (const [i, { row, cursor }] of landmarks.slice(0, 4).entries()) {
            const at = `${path}&cursor=${cursor}`;
            expect(await db.ids(`${at}&skip=${skip}`)).toEqual(
              expected.slice(row - 1 + skip).slice(0, scenario.limit),
            );
            const until = landmarks[i + 1] ? `&until=${landmarks[i + 1].cursor}` : "";
            const ids = async (direction) =>
              (await db.walk(at + until, direction)).map(({ id }) => id);
            expect(await ids("next")).toEqual(expected.slice(row - 1, row - 1 + stride));
            if (i === 1) expect(await ids("prev")).toEqual(expected.slice(0, row - 1 + stride));
          }
        },
      );
      await assertProperty(property, 100);
    },
  );
});
