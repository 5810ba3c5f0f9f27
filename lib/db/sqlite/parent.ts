import { Worker } from "node:worker_threads";

/** If the server is killed outright, a thread notices: the main one may be deep in a statement. */
export function endWithParent(): void {
  const watch = `setInterval(() => {
    try { process.kill(${process.ppid}, 0); if (process.ppid === ${process.ppid}) return; } catch {}
    process.kill(process.pid, "SIGKILL");
  }, 500)`;
  new Worker(watch, { eval: true }).unref();
}
