import { readFileSync } from "node:fs";
import path from "node:path";
import { Failure, whyNotOpened } from "@/lib/shared/failure";
import { parseOptions } from "./options";
import { configSchema } from "./schema";
import { settingsFrom, type Settings } from "./settings";

/** The settings in a config file, over the defaults. */
export function readConfig(file: string): Settings {
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch (error) {
    throw new Failure("invalid", `Cannot open ${path.resolve(file)}: ${whyNotOpened(error)}.`);
  }
  return settingsFrom(parseOptions(configSchema, parseJson(file, text.replace(/^\uFEFF/, ""))));
}

/** Parses the config. An error names only the line, since the parser's own message could quote a password. */
function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const line = position && ` at line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new Failure("invalid", `${file} is not valid JSON${line ?? ""}.`);
  }
}
