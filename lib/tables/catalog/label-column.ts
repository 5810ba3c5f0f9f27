/** Chooses the column that names a table's rows. */
import { OptionError } from "@/lib/config/options";
import type { Column, Table } from "@/lib/schema/table";
import type { ServedDatabase } from "../context/context";
import { configOf, optionPath } from "./configure";

/** The names of such columns, likeliest first, in lower case and without separators. */
const LIKELY = [
  /^(name|(display|full)name|label)$/,
  // A person's title is a job or a form of address, so the surname goes first.
  /^(lastname|surname|familyname|username)$/,
  /^(title|subject|headline)$/,
  /name$/,
  /(title|label)$/,
  /^(email|login|slug|code|sku|description)$/,
];
const NEVER =
  /pass(word|wd)|secret|token|hash|salt|uuid|guid|date|time|^(created|updated|modified)/;
/** Among more text columns than this, one with no likely name is more often an address or a note than a name. */
const FEW_TEXTS = 3;

/** Returns the config's `label` if it is among these columns, else the likeliest of them, if any. */
export function labelColumnOf(
  served: ServedDatabase,
  table: Table,
  among = table.columns,
): Column | undefined {
  const { label } = configOf(served, table);
  if (label !== undefined) {
    const named = table.columns.find(({ name }) => name === label);
    if (!named)
      throw new OptionError(
        optionPath(served, table, "label"),
        label,
        `there is no visible column "${label}".`,
      );
    return among.includes(named) ? named : undefined;
  }
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  const isReference = ({ name }: Column): boolean =>
    table.foreignKeys.some(({ columns }) => columns.includes(name));
  const texts = among.filter(
    (column) => column.holdsText && !isReference(column) && !NEVER.test(plain(column.name)),
  );
  // As `company_name` is in `companies`.
  const stem = plain(table.name.name).replace(/(ies|es|s|y)$/, "");
  const isOwnName = (name: string): boolean =>
    name.startsWith(stem) && /^(y|e|es|s)?name$/.test(name.slice(stem.length));
  const tests = [LIKELY[0]!, { test: isOwnName }, ...LIKELY.slice(1)];
  const [likeliest] = tests.flatMap((likely) =>
    texts.filter(({ name }) => likely.test(plain(name))),
  );
  const others = texts.filter((column) => !table.key.includes(column));
  return likeliest ?? (others.length <= FEW_TEXTS ? others[0] : undefined);
}
