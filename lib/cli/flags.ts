/** The command's flags, and the checks on their values. */
import { InvalidArgumentError, Option } from "commander";
import { DELIMITERS } from "@/lib/import/formats/csv-layout";
import { isEncoding } from "@/lib/import/formats/decode";
import { DATE_ORDERS, DECIMAL_MARKS, ESCAPES, ORIENTS } from "@/lib/import/types";
import { parseNameList } from "@/lib/schema/names";
import { DEFAULT_SAMPLE_ROWS } from "./sample";

export const rowsFlag = (): Option =>
  flag("--rows <n>", "rows in the sample's versions table")
    .argParser(numberUpTo(1e9))
    .default(DEFAULT_SAMPLE_ROWS);

export const dataDirFlag = (): Option =>
  flag("--data-dir <folder>", "where imported files and the sample are kept").default(".rowseek");

export const serverFlags = (): Option[] => [
  flag("--port <port>", "port to listen on; 0 picks a free one")
    .argParser(numberUpTo(65_535))
    .default(3000),
  flag("--host <address>", "address to listen on").default("127.0.0.1"),
  flag("--config <file>", "a JSON file of limits, names and settings for each table"),
  flag("--base-url <url>", "what links begin with").argParser(baseUrl),
  flag("--trust-proxy", "build links from a proxy's forwarded headers"),
  flag("--cors <origin>", "let this origin's scripts read the API; may be repeated").argParser(
    origins,
  ),
  flag("--token <secret>", "ask every client for this").conflicts("public"),
  flag("--public", "let anyone who can reach --host read"),
  flag("--allow-sql", "let every client run SELECTs of its own"),
  flag("--replica <url>", "a PostgreSQL or MySQL replica, for counts, exports and other slow work"),
  flag("--compress", "compress JSON for clients on this machine too, as for an SSH tunnel"),
  flag("--quiet", "log no requests"),
];

export const replaceFlag = (): Option => flag("--replace", "replace the table if there is one");

/** Where a file goes. */
export const tableFlags = (): Option[] => [
  flag("--table <name>", "the table's name (default: the file's)"),
  flag("--index <columns>", "build an index on each of these columns").argParser(names),
  flag("--search <columns>", "build one full-text index over these columns").argParser(names),
];

/** One for each of `ReadOptions`. */
export const readingFlags = (): Option[] => [
  flag("--encoding <name>", "such as windows-1251 or shift_jis").argParser(encoding),
  flag("--delimiter <character>", "one character, or tab, semicolon, bar or comma").argParser(
    delimiter,
  ),
  flag("--header-line <n>", "the line with the column names; 0 for none").argParser(
    numberUpTo(10_000),
  ),
  flag("--plain-quotes", "quotes are ordinary characters"),
  flag("--escape <way>", "how a quote is written inside quotes").choices(ESCAPES),
  flag("--footer-lines <n>", "rows to leave out at the end; 0 to leave out none").argParser(
    numberUpTo(10_000),
  ),
  flag(
    "--path <members>",
    "the array in a JSON document that holds the rows, as a.b; . for one row",
  ),
  flag("--orient <way>", "what the members of a JSON object of objects are").choices(ORIENTS),
  flag("--verbatim", "read CSV as an export writes it, and detect nothing"),
  flag("--keep-rows", "keep empty rows, comments and notes under the header as rows"),
  flag("--ragged", "fill rows that are too short with NULLs"),
  flag("--decimal <mark>", "how to read 1,234 and 1.234").choices(DECIMAL_MARKS),
  flag("--dates <order>", "how to read 03/04/2029").choices(DATE_ORDERS),
  flag("--null <text>", "text that stands for no value; may be repeated").argParser(
    (text, earlier: string[] = []) => [...earlier, text],
  ),
  flag("--text <columns>", "keep these columns as they are written; * for all").argParser(names),
];

function names(text: string, earlier: string[] = []): string[] {
  return [...new Set([...earlier, ...parseNameList(text).map((name) => name.trim())])];
}

function encoding(text: string): string {
  if (!isEncoding(text)) throw new InvalidArgumentError("No encoding has this name.");
  return text;
}

function delimiter(text: string): string {
  const character = new Map([...Object.entries(DELIMITERS), ["\\t", "\t"]]).get(text) ?? text;
  if (!/^[^"\r\n\uFEFF]$/.test(character))
    throw new InvalidArgumentError("It must be one character, and not a quote or a line break.");
  return character;
}

function numberUpTo(max: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > max) {
      throw new InvalidArgumentError(`It must be a whole number from 0 to ${max}.`);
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

function origins(text: string, earlier: string[] = []): string[] {
  const given = text.split(",").map((item) => item.trim());
  return [
    ...earlier,
    ...given.map((origin) => {
      if (origin === "*") return origin;
      if (!/^https?:\/\/[^/?#@*]+\/?$/i.test(origin) || !URL.canParse(origin))
        throw new InvalidArgumentError("It must be an origin, such as https://example.com, or *.");
      return new URL(origin).origin;
    }),
  ];
}

/** Makes a flag that can also be set by a variable: `--data-dir` is `ROWSEEK_DATA_DIR`. */
function flag(syntax: string, description: string): Option {
  const option = new Option(syntax, description);
  const variable = `ROWSEEK_${option.name().replaceAll("-", "_").toUpperCase()}`;
  // To the parser a switch is on whenever its variable exists, even as "false".
  const off = option.isBoolean() ? /^(0|false|no|off|)$/i : /^$/;
  if (variable === "ROWSEEK_TOKEN" && process.env[variable] === "")
    console.error("rowseek: ROWSEEK_TOKEN is empty, so it asks for no token.");
  if (off.test(process.env[variable] ?? "")) delete process.env[variable];
  return option.env(variable);
}
