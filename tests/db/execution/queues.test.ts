import { setMaxListeners } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { timedOut } from "@/lib/db/execution/errors";
import { createQueues } from "@/lib/db/execution/queues";

const limits = { timeoutMs: 60_000 };
const never = () => new Promise(() => {});

test("a scan that fails its short try waits its turn, and then gets its whole time", async () => {
  const { scans } = createQueues();
  let finish;
  void scans.admit(limits, () => new Promise((resolve) => (finish = resolve)));
  void scans.admit(limits, never);
  const granted = [];
  const third = scans.admit(limits, async (timeoutMs) => {
    if (granted.push(timeoutMs) === 1) throw timedOut(timeoutMs);
  });
  await new Promise(setImmediate);
  expect(granted).toEqual([300]);
  finish();
  await third;
  expect(granted).toEqual([300, 60_000]);
});

test("slow scans beyond the queue are refused", async () => {
  const { scans } = createQueues();
  const leaving = new AbortController();
  setMaxListeners(40, leaving.signal);
  const slow = (timeoutMs) => (timeoutMs === 300 ? Promise.reject(timedOut(timeoutMs)) : never());
  const all = Array.from({ length: 35 }, () =>
    scans.admit({ ...limits, signal: leaving.signal }, slow).catch(({ kind }) => kind),
  );
  expect(await all[34]).toBe("unavailable");
  leaving.abort();
  expect(await all[33]).toBe("aborted");
});

test("work that waits as long as it may run is refused, and never runs", async () => {
  const { totals } = createQueues();
  void totals.admit(limits, never);
  void totals.admit(limits, never);
  await expect(totals.admit({ timeoutMs: 1 }, () => expect.unreachable())).rejects.toMatchObject({
    kind: "unavailable",
  });
});

test("work goes on waiting while the queue moves", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { totals } = createQueues();
  const slow = () => new Promise((resolve) => setTimeout(resolve, 800, "ran"));
  const all = Promise.all(Array.from({ length: 8 }, () => totals.admit({ timeoutMs: 1000 }, slow)));
  await vi.advanceTimersByTimeAsync(4 * 800);
  expect(await all).toEqual(Array(8).fill("ran"));
});

test("a place that is passed on is still taken", async () => {
  const { totals } = createQueues();
  let finish;
  const first = totals.admit(limits, () => new Promise((resolve) => (finish = resolve)));
  void totals.admit(limits, never);
  void totals.admit(limits, never);
  finish();
  await first;
  await expect(totals.admit({ timeoutMs: 1 }, async () => "ran")).rejects.toMatchObject({
    kind: "unavailable",
  });
});

test("a scan that fails in its short try for another reason is not run again", async () => {
  const { scans } = createQueues();
  void scans.admit(limits, never);
  void scans.admit(limits, never);
  const failing = scans.admit({ timeoutMs: 301 }, () => Promise.reject(new Error("broken")));
  await expect(failing).rejects.toThrow("broken");
});
