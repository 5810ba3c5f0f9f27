/** The log is JSON, one object a line. */

const FLUSH_MS = 100;
const pending: { time: Date; fields: Fields }[] = [];

type Fields = Record<string, unknown>;

/** Logs to standard output. Lines are made and written in batches, since doing so for each request would slow every page. */
export function logInfo(fields: Fields): void {
  if (pending.push({ time: new Date(), fields }) === 1) setTimeout(flushLog, FLUSH_MS).unref();
}

export function flushLog(): void {
  const lines = pending.splice(0).map(({ time, fields }) => line("info", fields, time));
  if (lines.length > 0) process.stdout.write(lines.join(""));
}

/** Logs to standard error. `path` is that of the request which met the error. */
export function logError(message: string, path?: string): void {
  process.stderr.write(line("error", { message, path }));
}

export function logWarning(message: string): void {
  process.stderr.write(line("warn", { message }));
}

function line(level: string, fields: Fields, time = new Date()): string {
  return `${JSON.stringify({ time, level, ...fields })}\n`;
}
