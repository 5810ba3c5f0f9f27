/** The log is JSON, one object a line. */

export function logInfo(fields: Record<string, unknown>): void {
  process.stdout.write(line("info", fields));
}

export function logError(message: string): void {
  process.stderr.write(line("error", { message }));
}

function line(level: string, fields: Record<string, unknown>): string {
  return `${JSON.stringify({ time: new Date().toISOString(), level, ...fields })}\n`;
}
