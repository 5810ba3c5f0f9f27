// `npm start`: install and build if need be, then become the `rowseek` command.
import { pathToFileURL } from "node:url";
import { ensureBuilt } from "./build.js";
import { ensureInstalled } from "./install.js";
import { inRoot } from "./steps.js";

const script = process.env.npm_lifecycle_event;
const parent = process.ppid;

await ensureInstalled();
await ensureBuilt({ app: script !== "dev" });
if (script === "dev") process.env.ROWSEEK_DEV = "1";

if (script === "start" || script === "dev") {
  // npm runs scripts in the package's root, but paths on the command line are the caller's.
  process.chdir(process.env.INIT_CWD ?? ".");
  // npm passes a signal only to the shell between it and this process, which dies without passing it on.
  setInterval(() => process.ppid !== parent && process.kill(process.pid, "SIGTERM"), 250).unref();
}
if (script !== "build") await import(pathToFileURL(inRoot("dist/cli.js")).href);
