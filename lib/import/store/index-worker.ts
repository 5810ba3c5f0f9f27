/** The entry point of a process that builds one index. As it starts, it prints how many milliseconds that may take. */
import { writeSync } from "node:fs";
import { endWithParent } from "@/lib/db/sqlite/connection/worker/parent";
import type { IndexJob } from "./build-index";
import { Store } from "./store";

const [file, job] = process.argv.slice(2) as [string, string];

endWithParent();
try {
  await Store.open(file, (store) =>
    // The build blocks this process, so only a synchronous write gets out before it ends.
    store.write(async () =>
      store.index(JSON.parse(job) as IndexJob, (expectedMs) => writeSync(1, `${expectedMs}\n`)),
    ),
  );
} catch (error) {
  console.error(`rowseek: an index was not built. ${(error as Error).message}`);
  process.exitCode = 1;
}
