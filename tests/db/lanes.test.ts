import { setMaxListeners } from "node:events";
import { expect, test } from "vitest";
import { createLanes } from "../../lib/db/lanes";
import { timedOut } from "../../lib/db/stops";

const budget = { timeoutMs: 60_000 };
const never = () => new Promise(() => {});

test("a scan that fails its short try waits its turn, and then gets its whole time", async () => {
  const { scans } = createLanes();
  let finish;
  void scans.admit(budget, () => new Promise((resolve) => (finish = resolve)));
  void scans.admit(budget, never);
  const limits = [];
  const third = scans.admit(budget, async (timeoutMs) => {
    if (limits.push(timeoutMs) === 1) throw timedOut(timeoutMs);
  });
  await new Promise(setImmediate);
  expect(limits).toEqual([300]);
  finish();
  await third;
  expect(limits).toEqual([300, 60_000]);
});

test("slow scans beyond the queue are refused", async () => {
  const { scans } = createLanes();
  const leaving = new AbortController();
  setMaxListeners(40, leaving.signal);
  const slow = (timeoutMs) => (timeoutMs === 300 ? Promise.reject(timedOut(timeoutMs)) : never());
  const all = Array.from({ length: 35 }, () =>
    scans.admit({ ...budget, signal: leaving.signal }, slow).catch(({ kind }) => kind),
  );
  expect(await all[34]).toBe("unavailable");
  leaving.abort();
  expect(await all[33]).toBe("aborted");
});

test("work that waits as long as it may run is refused, and never runs", async () => {
  const { totals } = createLanes();
  void totals.admit(budget, never);
  void totals.admit(budget, never);
  await expect(totals.admit({ timeoutMs: 1 }, () => expect.unreachable())).rejects.toMatchObject({
    kind: "unavailable",
  });
});
