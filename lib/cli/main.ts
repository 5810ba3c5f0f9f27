#!/usr/bin/env node
/** The `rowseek` command. */
import { Command, type Option } from "commander";
import { OptionError } from "@/lib/config/options";
import { Failure, isFailure } from "@/lib/shared/failure";
import { dataDirFlag, readingFlags, replaceFlag, rowsFlag, serverFlags, tableFlags } from "./flags";
import { limitHeapGrowth } from "./heap";
import { runImport, type ImportOptions } from "./import";
import { writeSample } from "./sample";
import { serve, type ServeOptions } from "./serve";
import { isFile } from "./source";

const fileFlags = (): Option[] =>
  [...tableFlags(), ...readingFlags()].map((option) => option.helpGroup("Options for files:"));

const program = new Command("rowseek")
  .description("Browse a PostgreSQL, MySQL or SQLite table, or a file, of any size.")
  .enablePositionalOptions()
  .argument(
    "[source...]",
    "a PostgreSQL or MySQL URL, a SQLite file, or CSV, TSV, JSON, Parquet and zip files (default: DATABASE_URL, else what was imported, else the sample)",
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
  .description("import CSV, TSV, JSON, JSON Lines, Parquet or zip files into the data folder")
  .argument("<file...>")
  .action(async (files: string[], own: ImportOptions & { replace?: boolean }) => {
    await runImport(files, withGiven(own), own.replace ? "named" : "none", console.log);
  });

const sampling = program
  .command("sample")
  .description(
    "write the synthetic sample into a new SQLite file or an empty PostgreSQL or MySQL database",
  )
  .argument("<target>", "a SQLite file or a PostgreSQL or MySQL URL")
  .action((target: string, own: { rows: number }) => writeSample(target, withGiven(own).rows));

for (const option of [...serverFlags(), dataDirFlag(), rowsFlag(), ...fileFlags()])
  program.addOption(option);
for (const option of [dataDirFlag(), replaceFlag(), ...fileFlags()]) importing.addOption(option);
sampling.addOption(rowsFlag());

function isGiven(name: string): boolean {
  return program.getOptionValueSource(name) === "cli";
}

/** Adds the flags that were given before a subcommand's name to its own. */
function withGiven<Options>(own: Options): Options {
  return {
    ...own,
    ...Object.fromEntries(Object.entries(program.opts()).filter(([name]) => isGiven(name))),
  };
}

limitHeapGrowth("serving");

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
