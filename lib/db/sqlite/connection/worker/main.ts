/**
 * The entry point of a query process: one read-only connection, one statement at a time.
 * SQLite's driver blocks and cannot be interrupted, so a statement is stopped by ending its process.
 */
import { toMessage, type Answer, type Job } from "../messages";
import { endWithParent } from "./parent";
import { FileReader } from "./reader";

const reader = new FileReader(process.argv[2]!);

// A terminal sends these to the whole group. The server decides when its queries end.
process.on("SIGINT", () => {}).on("SIGTERM", () => {});
process.on("disconnect", () => process.exit());
const send = (answer: Answer): void =>
  void process.send!(toMessage(answer), undefined, undefined, () => {});
process.on("message", async (job: Job) => send(await reader.answer(job)));
send(await reader.warmUp());
endWithParent();
