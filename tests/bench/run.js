// `npm run bench -- [ROWS]`. It needs the sqlite3 shell, which is its baseline.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { benchFiles } from "./files.js";

const folder = mkdtempSync(path.join(tmpdir(), "rowseek-bench-"));
try {
  await benchFiles(folder, Number(process.argv[2] ?? 5_000_000));
} finally {
  rmSync(folder, { recursive: true });
}
