/** A scan's trial may run for 0.3 s. That must not shorten its wait for a query process or for a lock. */
import { expect, onTestFinished, test, vi } from "vitest";
import { createQueues } from "@/lib/db/execution/queues";
import { sql } from "@/lib/db/sql/fragments";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases";

const db = withDatabase(sqlite, "CREATE TABLE t (id text); INSERT INTO t VALUES ('one')");

/** Starts a scan while two others fill the queue. `release` ends those two. */
function scanOnTrial() {
  const limits = { timeoutMs: 15_000, queue: createQueues().scans };
  let release;
  const others = new Promise((resolve) => (release = resolve));
  void limits.queue.admit(limits, () => others);
  void limits.queue.admit(limits, () => others);
  const run = db.served.database.backend.executor.with(limits);
  return { outcome: run(sql`SELECT id FROM t`).catch(({ message }) => message), release };
}

/** Holds up the pool's next work until `open` is called, as a process that is slow to start does. */
function delayProcess() {
  const { pool } = db.served.database.runner;
  const withProcess = pool.withProcess.bind(pool);
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  vi.spyOn(pool, "withProcess").mockImplementationOnce((...args) =>
    opened.then(() => withProcess(...args)),
  );
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  return open;
}

test("it waits for a query process for as long as the scan itself may", async () => {
  const open = delayProcess();
  const { outcome, release } = scanOnTrial();
  await vi.advanceTimersByTimeAsync(14_999);
  vi.useRealTimers();
  open();
  release();
  expect(await outcome).toEqual([{ id: "one" }]);
});

test("it waits no longer than that", async () => {
  delayProcess();
  const { outcome } = scanOnTrial();
  await vi.advanceTimersByTimeAsync(15_000);
  expect(await outcome).toMatch(/connection is busy/);
});

test("a writer's lock that outlasts it sends the scan to the queue, and is no error", async () => {
  await db.exec("BEGIN EXCLUSIVE");
  const run = vi.spyOn(db.served.database.runner, "run");
  onTestFinished(() => run.mockRestore());
  const { outcome, release } = scanOnTrial();
  await expect.poll(() => run.mock.settledResults[0]?.type).toBe("rejected");
  await db.exec("COMMIT");
  release();
  expect(await outcome).toEqual([{ id: "one" }]);
});
