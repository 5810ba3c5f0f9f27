import { Worker } from "node:worker_threads";

/**
 * Ends this process if its parent dies. A thread does the watching, since the main one may be blocked in a statement.
 */
export function endWithParent(): void {
  const watch = `setInterval(() => {
    try { process.kill(${process.ppid}, 0); if (process.ppid === ${process.ppid}) return; } catch {}
    process.kill(process.pid, "SIGKILL");
  }, 500)`;
  new Worker(watch, { eval: true }).unref();
}
