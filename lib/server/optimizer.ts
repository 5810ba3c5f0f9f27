import { setFlagsFromString } from "node:v8";

/**
 * Has V8 optimize a function after fewer calls. Most of a page's functions are short and run once, so Node 20 would
 * leave them unoptimized for thousands of pages. Call it when the modules have loaded, or starting would take longer.
 * Later versions of Node have other rules, and no such flag.
 */
export function optimizeSooner(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=2000");
}
