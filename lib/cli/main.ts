#!/usr/bin/env node
/** The `rowseek` command. */
import { Command, type Option } from "commander";
import { OptionError } from "../config/options";
import { Failure, isFailure } from "../failure";
import { dataDirFlag, readingFlags, replaceFlag, rowsFlag, serverFlags, tableFlags } from "./flags";
import { runImport, type ImportOptions } from "./import";
import { writeSample } from "./sample";
import { serve, type ServeOptions } from "./serve";
import { isFile } from "./source";

const fileFlags = (): Option[] =>
  [...tableFlags(), ...readingFlags()].map((option) => option.helpGroup("Options for files:"));

const program = new Command("rowseek")
  .description("Browse a PostgreSQL or SQLite table, or a file, of any size.")
  .enablePositionalOptions()
  .argument(
    "[source...]",
    "a PostgreSQL URL, a SQLite file, or CSV, TSV, JSON and JSON Lines files (default: DATABASE_URL, else what was imported, else the sample)",
  )
  .configureOutput({
    // A misplaced argument may be a URL with a password in it.
    outputError: (text, write) =>
      write(
        `rowseek: ${text
          .replace(/^error: /, "")
          .replace(/:\/\/\S*@/g, "://…@")
          .replace(/(password=|'--?[\w-]+=)[^&'\s]*/g, "$1…")}`,
      ),
  })
  .action((sources: string[], options: ServeOptions) => {
    const forFiles = fileFlags().find((option) => isGiven(option.attributeName()));
    if (forFiles && !sources.some(isFile))
      throw new Failure("invalid", `${forFiles.long} goes with a file to import.`);
    return serve(sources, options);
  });

const importing = program
  .command("import")
  .description("import CSV, TSV, JSON or JSON Lines files, gzipped or not, into the data folder")
  .argument("<file...>")
  .action(async (files: string[], own: ImportOptions & { replace?: boolean }) => {
    await runImport(files, withGiven(own), own.replace ? "named" : "none", console.log);
  });

const sampling = program
  .command("sample")
  .description("write the synthetic sample into a new SQLite file or an empty PostgreSQL database")
  .argument("<target>", "a SQLite file or a PostgreSQL URL")
  .action((target: string, own: { rows: number }) => writeSample(target, withGiven(own).rows));

for (const option of [...serverFlags(), dataDirFlag(), rowsFlag(), ...fileFlags()])
  program.addOption(option);
for (const option of [dataDirFlag(), replaceFlag(), ...fileFlags()]) importing.addOption(option);
sampling.addOption(rowsFlag());

function isGiven(name: string): boolean {
  return program.getOptionValueSource(name) === "cli";
}

/** A subcommand's flags may also stand before its name. */
function withGiven<Options>(own: Options): Options {
  return {
    ...own,
    ...Object.fromEntries(Object.entries(program.opts()).filter(([name]) => isGiven(name))),
  };
}

// Exiting, where Node would simply die, lets clean-up handlers run. A running server replaces these.
process.on("SIGINT", () => process.exit(130)).on("SIGTERM", () => process.exit(143));

try {
  await program.parseAsync();
} catch (error) {
  console.error(
    isFailure(error) || error instanceof OptionError ? `rowseek: ${error.message}` : error,
  );
  process.exit(1);
}
