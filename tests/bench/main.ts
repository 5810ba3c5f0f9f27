import { chmodSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { benchBrowser } from "./browser";
import { INDEXED, openMariaDb, openPostgres, openSqlite, UNINDEXED } from "./data";
import { benchFormats, benchImport } from "./files";
import { benchFollow } from "./follow";
import { benchExport, benchLoad, benchWhole } from "./load";
import { benchDepth, benchLandmarks } from "./pages";
import { benchQuestions, benchSavedQuery } from "./questions";
import { benchRace, RELEASED } from "./race";
import { benchFloor, benchPostGraphile, benchPrisma } from "./rivals";
import { serve } from "./tools";
import { benchCrowd, benchUnindexed } from "./unindexed";

const BOTH = {
  depth: benchDepth,
  floor: benchFloor,
  race: benchRace,
  landmarks: benchLandmarks,
  load: benchLoad,
  whole: benchWhole,
  export: benchExport,
  unindexed: benchUnindexed,
  crowd: benchCrowd,
  questions: benchQuestions,
  saved: benchSavedQuery,
  follow: benchFollow,
};
const DATA = {
  unindexed: UNINDEXED,
  crowd: UNINDEXED,
  questions: UNINDEXED,
  saved: UNINDEXED,
  follow: UNINDEXED,
};
const DATABASES = {
  sqlite: [openSqlite, BOTH],
  postgres: [
    openPostgres,
    { ...BOTH, prisma: benchPrisma, postgraphile: benchPostGraphile, browser: benchBrowser },
  ],
  mariadb: [openMariaDb, { depth: benchDepth, floor: benchFloor }],
};
const PARTS = [...Object.keys(DATABASES.postgres[1]), "import", "formats"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    keep: { type: "string" },
    only: { type: "string" },
    against: { type: "string", default: RELEASED },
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
    if ((values.only ?? name) !== name) continue;
    for (const data of [INDEXED, UNINDEXED]) {
      const chosen = wanted.filter((part) => part in parts && (DATA[part] ?? INDEXED) === data);
      if (chosen.length > 0)
        await runParts(
          await open(folder, data),
          chosen.map((part) => parts[part]),
        );
    }
  }
  if (wanted.includes("import"))
    await benchImport(folder, Number(values["import-rows"]) || undefined);
  if (wanted.includes("formats")) await benchFormats(folder);
} finally {
  if (!values.keep) rmSync(folder, { recursive: true });
}
process.exit();

async function runParts(db, parts) {
  console.log(`\n## ${db.name} ${db.version}`);
  try {
    for (const part of parts) {
      // No part inherits another's heap or caches.
      const server = await serve([db.url]);
      await part({ ...server, db, folder, plot: values.plot, against: values.against }).finally(
        server.stop,
      );
    }
  } finally {
    await db.stop();
  }
}
