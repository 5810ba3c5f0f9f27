import type { Server } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { flushLog } from "@/lib/shared/log";

/** How long requests in flight get to finish. A person at the keyboard waits less than a supervisor does. */
const DRAIN_MS = { SIGTERM: 25_000, SIGINT: 2000, SIGHUP: 2000 };
const CLOSE_MS = 2000;

/** `release` is called first, to end the requests that are only waiting. `close` is called once the rest are done. */
export function stopOnSignals(
  server: Server,
  release: () => void,
  close: () => Promise<void>,
): void {
  let stopping = false;
  const stop = async (drainMs: number): Promise<void> => {
    // Under npm, one Ctrl-C arrives twice: from the terminal, and passed on.
    if (stopping) return;
    stopping = true;
    release();
    // A connection that is kept alive would otherwise outlast its last request.
    setInterval(() => server.closeIdleConnections(), 50);
    server.prependListener("request", (_request, response) =>
      response.setHeader("connection", "close"),
    );
    await Promise.race([new Promise((resolve) => server.close(resolve)), sleep(drainMs)]);
    await Promise.race([close(), sleep(CLOSE_MS)]);
    flushLog();
    // What a pipe has not taken yet would be lost.
    await Promise.race([
      new Promise((resolve) => process.stdout.write("", resolve)),
      sleep(CLOSE_MS),
    ]);
    process.exit(0);
  };
  for (const [signal, drainMs] of Object.entries(DRAIN_MS))
    process.removeAllListeners(signal).on(signal, () => stop(drainMs));
}
