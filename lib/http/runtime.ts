import type { ServedDatabase } from "@/lib/tables/context/context";

/**
 * What the command hands to the Next.js app. Their bundles share a process but no modules, so it goes through a global.
 */
export interface Runtime {
  served: ServedDatabase;
  /** Names the source on pages. */
  label: string;
}

const SLOT = Symbol.for("rowseek.runtime");
const shared = globalThis as { [SLOT]?: Runtime };

export function setRuntime(runtime: Runtime): void {
  shared[SLOT] = runtime;
}

export function getRuntime(): Runtime {
  const runtime = shared[SLOT];
  if (!runtime)
    throw new Error("No database is open. Start Rowseek with `npm start`, not with `next`.");
  return runtime;
}
