import { statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** The path of one of Rowseek's own files, wherever the package is installed. */
export function installedFile(relative: string): string {
  // This code runs both from `lib` and from a bundle in `dist`, which lie at different depths.
  let root = path.dirname(fileURLToPath(import.meta.url));
  // `existsSync` would ignore a capability to read, which a service may have in place of permissions.
  const isRoot = (): boolean =>
    !!statSync(path.join(root, "package.json"), { throwIfNoEntry: false });
  while (!isRoot() && root !== path.dirname(root)) root = path.dirname(root);
  return path.join(root, relative);
}
