import type { Runner, StatementLimits } from "../dialect/runner";
import { GRACE_MS } from "./supervisor";

/** The runner of a host app's PrismaClient. Prisma cannot stream, so it runs single statements only. */
export function hostRunner(run: Runner["run"], close: Runner["close"] = async () => {}): Runner {
  return { run, close, snapshot: unsupported, stream: unsupported };
}

/** The limits for one of Prisma's transactions. They are later than Rowseek's own, which therefore stop a statement first. */
export function transactionLimits({ timeoutMs }: StatementLimits): {
  maxWait: number;
  timeout: number;
} {
  return { maxWait: timeoutMs + GRACE_MS, timeout: timeoutMs + 10 * GRACE_MS };
}

function unsupported(): never {
  throw new Error("Landmarks and exports need a connection of Rowseek's own.");
}
