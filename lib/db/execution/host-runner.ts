import type { Runner } from "../dialect/runner";

/** The runner of a host app's PrismaClient. Prisma cannot stream, so it runs single statements only. */
export function hostRunner(run: Runner["run"], close: Runner["close"] = async () => {}): Runner {
  return { run, close, snapshot: unsupported, stream: unsupported };
}

function unsupported(): never {
  throw new Error("Landmarks and exports need a connection of Rowseek's own.");
}
