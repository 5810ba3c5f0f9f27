import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { databases } from "../../support/databases";
import { assertProperty, compile, scenarios } from "../../support/scenarios";

describe.each(databases)("on $name", (database) => {
  const db = withDatabase(database);

  test(
    "a walk equals one ORDER BY, and writes between pages disturb no other row",
    { timeout: 900_000 },
    async () => {
      const property = fc.asyncProperty(scenarios(database), async (scenario) => {
        const { setup, path, oracle, byOffset, indexable, write } = compile(database, scenario);
        await db.exec(setup);
        const { advice } = (await db.page(path)).meta;
        if (advice && scenario.takeAdvice) {
          await db.exec(advice);
          const { meta } = await db.page(path);
          expect(meta.advice, advice).toBeUndefined();
          if (indexable) expect(meta.indexed, advice).toBe(true);
        }
        const expected = await db.oracle(oracle);
        expect(await db.walkIds(path), oracle).toEqual(expected);
        if (byOffset) return;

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

  /** Walks both ways with these settings, and once more with a restart after the page that the scenario names. */
  async function expectExactWalks(scenario, parameters, settings, restartAfter) {
    const { setup, path, oracle } = compile(database, scenario);
    await db.exec(setup);
    db.restart();
    Object.assign(db.served.settings, settings);
    const expected = await db.oracle(oracle);
    expect(await db.walkIds(`${path}&${parameters}`), oracle).toEqual(expected);
    let pages = 0;
    const walked = await db.walk(`${path}&${parameters}`, scenario.direction, async () => {
      if (++pages === restartAfter) db.restart();
      // Other lists compete for the cache.
      if (settings.readAheadBytes < 2000) await db.page(`${path}&${parameters}&truncate=${pages}`);
    });
    expect(
      walked.map(({ id }) => id),
      oracle,
    ).toEqual(expected);
  }

  test(
    "so does a walk that reads ahead, through evictions and a restart",
    { timeout: 900_000 },
    async () => {
      // The smallest cache holds three rows a stretch, and too few stretches for one walk.
      const bytes = fc.oneof(fc.integer({ min: 960, max: 1400 }), fc.constant(100_000));
      const property = fc.asyncProperty(
        scenarios(database),
        fc.integer({ min: 3, max: 12 }),
        bytes,
        fc.nat(4),
        (scenario, readAheadRows, readAheadBytes, restartAfter) =>
          expectExactWalks(
            scenario,
            "max_age=600",
            { readAheadRows, readAheadBytes },
            restartAfter,
          ),
      );
      await assertProperty(property, 60);
    },
  );

  test("so does a walk in slices", { timeout: 900_000 }, async () => {
    const property = fc.asyncProperty(
      scenarios(database),
      fc.integer({ min: 1, max: 5 }),
      fc.constantFrom(0, 0, 1000),
      fc.nat(4),
      (scenario, sliceRows, budget, restartAfter) =>
        expectExactWalks(withScan(scenario), `budget_ms=${budget}`, { sliceRows }, restartAfter),
    );
    await assertProperty(property, 60);
  });

  test("so does a walk that finds its rows by a filter's index", { timeout: 900_000 }, async () => {
    const property = fc.asyncProperty(
      scenarios(database),
      fc.constantFrom("", "", "max_age=600", "budget_ms=0"),
      (scenario, parameters) => expectExactWalks(withLookup(scenario), parameters, {}),
    );
    await assertProperty(property, 60);
  });
});

/** Returns an index for a scenario's whole order, or for its first column alone. */
function indexForOrder({ sort, takeAdvice }) {
  const tieBreak = { name: "id", descending: sort.at(-1)?.descending ?? false };
  if (!takeAdvice) return sort.slice(0, 1);
  return sort.some(({ name }) => name === "id") ? sort : [...sort, tieBreak];
}

/** Gives a scenario an index for its order, and a filter that no index can serve. */
function withScan(scenario) {
  const { filters, indexes, rows } = scenario;
  const unserved = { at: rows.length % 3, op: "ne", values: [rows[0][0] ?? 0, 0] };
  return {
    ...scenario,
    indexes: [indexForOrder(scenario), ...indexes],
    filters: [unserved, ...filters],
  };
}

/** Gives a scenario an index for its order, and another for a filter on a column that does not lead it. */
function withLookup(scenario) {
  const { sort, rows } = scenario;
  const at = sort[0]?.name === "c" ? 1 : 2;
  const op = ["gte", "lte", "in"][rows.length % 3];
  return {
    ...scenario,
    indexes: [indexForOrder(scenario), [{ name: "abc"[at], descending: false }]],
    filters: [{ at, op, values: [rows[0][at] ?? 0, rows[1][at] ?? 0] }],
  };
}
