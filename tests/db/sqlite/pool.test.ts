import { expect, onTestFinished, test } from "vitest";
import { ProcessPool } from "@/lib/db/sqlite/connection/process-pool";
import { sqlite } from "../../support/databases";

test("the query process that has done the most work is used first, though another finished later", async () => {
  const db = await sqlite.create();
  const pool = new ProcessPool(db.url);
  onTestFinished(() => pool.close().then(db.drop));
  const terms = { maybeSlow: false, isBrief: true, stop: new AbortController().signal };
  const job = { sql: "SELECT 1 AS one", values: [], lockWaitMs: 1000 };
  const use = (meanwhile) =>
    pool.withProcess(terms, async (process) => {
      await process.ask(job);
      await meanwhile?.();
      return process;
    });
  let busiest;
  const other = await use(async () => {
    for (let i = 0; i < 3; i++) busiest = await use();
  });
  expect(other).not.toBe(busiest);
  expect(await use()).toBe(busiest);
});
