import { chmodSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { benchBrowser } from "./browser";
import { openPostgres, openSqlite } from "./data";
import { benchImport } from "./files";
import { benchLoad, benchWhole } from "./load";
import { benchDepth, benchLandmarks } from "./pages";
import { benchFloor, benchPostGraphile, benchPrisma } from "./rivals";
import { serve } from "./tools";

const BOTH = {
  depth: benchDepth,
  floor: benchFloor,
  landmarks: benchLandmarks,
  load: benchLoad,
  whole: benchWhole,
};
const DATABASES = {
  sqlite: [openSqlite, BOTH],
  postgres: [
    openPostgres,
    { ...BOTH, prisma: benchPrisma, postgraphile: benchPostGraphile, browser: benchBrowser },
  ],
};
const PARTS = [...Object.keys(DATABASES.postgres[1]), "import"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    keep: { type: "string" },
    only: { type: "string" },
    plot: { type: "string" },
    "import-rows": { type: "string" },
  },
});
const unknown = positionals.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${PARTS.join(", ")}.`);
const wanted = positionals.length > 0 ? positionals : PARTS;

const folder = path.resolve(values.keep ?? mkdtempSync(path.join(os.tmpdir(), "rowseek-bench-")));
mkdirSync(folder, { recursive: true });
chmodSync(folder, 0o755);
console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`,
);
try {
  for (const [name, [open, parts]] of Object.entries(DATABASES)) {
    const chosen = wanted.filter((part) => part in parts);
    if (chosen.length === 0 || (values.only ?? name) !== name) continue;
    const db = await open(folder);
    console.log(`\n## ${db.name} ${db.version}`);
    try {
      for (const part of chosen) {
        // No part inherits another's heap or caches.
        const server = await serve([db.url]);
        await parts[part]({ ...server, db, plot: values.plot }).finally(server.stop);
      }
    } finally {
      await db.stop();
    }
  }
  if (wanted.includes("import"))
    await benchImport(folder, Number(values["import-rows"]) || undefined);
} finally {
  if (!values.keep) rmSync(folder, { recursive: true });
}
process.exit();
