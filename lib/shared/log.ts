/** The log is JSON, one object a line. */

const FLUSH_MS = 100;
let pending = "";

/** Logs to standard output. Lines are written in batches, since a write for each request would slow every page. */
export function logInfo(fields: Record<string, unknown>): void {
  if (pending === "") setTimeout(flushLog, FLUSH_MS).unref();
  pending += line("info", fields);
}

export function flushLog(): void {
  if (pending !== "") process.stdout.write(pending);
  pending = "";
}

/** Logs to standard error. `path` is that of the request which met the error. */
export function logError(message: string, path?: string): void {
  process.stderr.write(line("error", { message, path }));
}

export function logWarning(message: string): void {
  process.stderr.write(line("warn", { message }));
}

function line(level: string, fields: Record<string, unknown>): string {
  return `${JSON.stringify({ time: new Date().toISOString(), level, ...fields })}\n`;
}
