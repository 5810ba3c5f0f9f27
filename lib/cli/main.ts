/** The `rowseek` command. */
import { Command, InvalidArgumentError, Option } from "commander";
import { isFailure } from "../failure";
import { DEFAULT_SAMPLE_ROWS, writeSample } from "./sample";
import { serve, type ServeOptions } from "./serve";

function numberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > most) {
      throw new InvalidArgumentError(`It must be a whole number from 0 to ${most}.`);
    }
    return Number(text);
  };
}

function baseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username) {
    throw new InvalidArgumentError("It must be an http or https URL with no query.");
  }
  return (url.origin + url.pathname).replace(/\/+$/, "").replaceAll(",", "%2C");
}

/** Every flag has a variable: `--data-dir` is `ROWSEEK_DATA_DIR`. */
function flag(syntax: string, description: string): Option {
  const option = new Option(syntax, description);
  const variable = `ROWSEEK_${option.name().replaceAll("-", "_").toUpperCase()}`;
  // To the parser a switch is on whenever its variable exists, even as "false".
  const off = option.isBoolean() ? /^(0|false|no|off|)$/i : /^$/;
  if (off.test(process.env[variable] ?? "")) delete process.env[variable];
  return option.env(variable);
}

const rowsFlag = (): Option =>
  flag("--rows <n>", "rows in the sample's versions table")
    .argParser(numberUpTo(1e9))
    .default(DEFAULT_SAMPLE_ROWS);

const program = new Command("rowseek")
  .description("Browse a PostgreSQL or SQLite table of any size.")
  .enablePositionalOptions()
  .argument(
    "[source]",
    "a PostgreSQL URL or a SQLite file (default: DATABASE_URL, else the sample)",
  )
  .addOption(
    flag("--port <port>", "port to listen on; 0 picks a free one")
      .argParser(numberUpTo(65_535))
      .default(3000),
  )
  .addOption(flag("--host <address>", "address to listen on").default("127.0.0.1"))
  .addOption(flag("--data-dir <folder>", "where the sample is kept").default(".rowseek"))
  .addOption(flag("--base-url <url>", "what links begin with").argParser(baseUrl))
  .addOption(flag("--trust-proxy", "build links from a proxy's forwarded headers"))
  .addOption(rowsFlag())
  .configureOutput({
    // An extra argument may be a URL with a password in it.
    outputError: (text, write) =>
      write(`rowseek: ${text.replace(/^error: /, "").replace(/:\/\/\S*@/g, "://…@")}`),
  })
  .action((source: string | undefined, options: ServeOptions) =>
    serve(source ?? (process.env.DATABASE_URL || undefined), options),
  );

program
  .command("sample")
  .description("write the synthetic sample into a new SQLite file or an empty PostgreSQL database")
  .argument("<target>", "a SQLite file or a PostgreSQL URL")
  .addOption(rowsFlag())
  .action((target: string, { rows }: { rows: number }) =>
    writeSample(
      target,
      program.getOptionValueSource("rows") === "cli" ? program.opts().rows : rows,
    ),
  );

// Exiting, where Node would simply die, lets clean-up handlers run. A running server replaces these.
process.on("SIGINT", () => process.exit(130)).on("SIGTERM", () => process.exit(143));

try {
  await program.parseAsync();
} catch (error) {
  console.error(isFailure(error) ? `rowseek: ${error.message}` : error);
  process.exit(1);
}
