/** The entry point of a process that builds one index. It reports its progress a line at a time. */
import { writeSync } from "node:fs";
import { endWithParent } from "../sqlite/parent";
import type { IndexJob } from "./build-index";
import { Store } from "./store";

const [file, job] = process.argv.slice(2) as [string, string];

endWithParent();
try {
  await Store.open(file, (store) =>
    // The statement blocks, so only a write that blocks too gets out meanwhile.
    store.write(async () =>
      store.index(JSON.parse(job) as IndexJob, (done) => writeSync(1, `${done}\n`)),
    ),
  );
} catch (error) {
  console.error(`rowseek: an index was not built. ${(error as Error).message}`);
  process.exitCode = 1;
}
