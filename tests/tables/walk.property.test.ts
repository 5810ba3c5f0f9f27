import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDatabase } from "../support/api";
import { engines } from "../support/engines";
import { assertProperty, compile, scenarios } from "../support/scenarios";

describe.each(engines)("on $name", (engine) => {
  const db = withDatabase(engine);

  test(
    "a walk equals one ORDER BY, and writes between pages disturb no other row",
    { timeout: 900_000 },
    async () => {
      const property = fc.asyncProperty(scenarios(engine), async (scenario) => {
        const { setup, path, oracle, write } = compile(engine, scenario);
        await db.exec(setup);
        const { advice } = (await db.page(path)).meta;
        if (advice && scenario.takeAdvice) {
          await db.exec(advice);
          const { meta } = await db.page(path);
          expect(meta.advice, advice).toBeUndefined();
          if (!oracle.includes("ctid")) expect(meta.indexed, advice).toBe(true);
        }
        const expected = await db.oracle(oracle);
        expect(await db.walkIds(path), oracle).toEqual(expected);
        if (scenario.key === "view") return;

        const writes = scenario.writes.map((change, i) =>
          change.kind === "insert" ? { ...change, id: 100 + i } : change,
        );
        const untouched = (id) => !writes.some((change) => change.id === id);
        const pending = [...writes];
        const walked = await db.walk(path, scenario.direction, async () => {
          if (pending.length > 0) await db.exec(write(pending.shift()));
        });
        expect(walked.map(({ id }) => id).filter(untouched), oracle).toEqual(
          expected.filter(untouched),
        );
      });
      await assertProperty(property, 150);
    },
  );
});
