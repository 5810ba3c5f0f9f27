import path from "node:path";
import { fileURLToPath } from "node:url";

/** Both `lib/` and the bundles in `dist/` lie one level under the package's root. */
const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "..");

/** A file of Rowseek's own, wherever it is installed. */
export function installedFile(relative: string): string {
  return path.join(ROOT, relative);
}
