// npm runs this before it packs, before it installs from git, and after it installs in a checkout.
import { buildTypes, ensureBuilt } from "./build.js";
import { ensureInstalled } from "./install.js";

// `npm start` installs by `npm ci`, and then builds for itself.
if (process.env.npm_command !== "ci") {
  if (process.env.npm_command !== "install") await ensureInstalled();
  await ensureBuilt();
  await buildTypes();
}
