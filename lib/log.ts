/** The log is JSON, one object a line. */

const FLUSH_MS = 100;
let pending = "";

/** Lines go out together, since a write for each would be a system call, and wake the reader, for every page. */
export function logInfo(fields: Record<string, unknown>): void {
  if (pending === "") setTimeout(flushLog, FLUSH_MS).unref();
  pending += line("info", fields);
}

export function flushLog(): void {
  if (pending !== "") process.stdout.write(pending);
  pending = "";
}

export function logError(message: string): void {
  process.stderr.write(line("error", { message }));
}

function line(level: string, fields: Record<string, unknown>): string {
  return `${JSON.stringify({ time: new Date().toISOString(), level, ...fields })}\n`;
}
