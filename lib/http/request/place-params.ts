/** The parameters that say where a page opens. */
import { unquoteName } from "@/lib/schema/names";
import { invalid } from "@/lib/shared/failure";
import type { PlaceRequest } from "@/lib/tables/page/start";
import type { NamedInput, Query } from "./query";

const LAST = "last_";
const PLACES = [
  "cursor",
  "page",
  "start",
  "percent",
  "page[number]",
  "page[after]",
  "page[before]",
];

export function namesPlace(name: string): boolean {
  return PLACES.includes(name) || name.startsWith(LAST);
}

/** Groups the parameters that may go together, such as several `last_` values. */
function kindOf({ name }: NamedInput): string {
  return name.startsWith(LAST) ? LAST : name.replace(/^page\[(after|before)\]$/, "between");
}

export function parsePlace(query: Query): PlaceRequest | undefined {
  const inputs = query.inputs.filter(({ name }) => namesPlace(name));
  // Reading each one refuses it if it is repeated or misspelled.
  for (const name of [...PLACES, ...inputs.map((input) => input.name)]) query.input(name);
  const [input] = inputs;
  if (!input) return undefined;
  const kind = kindOf(input);
  const conflicting = inputs.find((other) => kindOf(other) !== kind);
  if (conflicting)
    throw invalid(conflicting, `it cannot go with ${input.parameter}, since each names a place.`);
  if (kind === "cursor" || kind === "start") return { kind, input };
  if (kind === "page" || kind === "page[number]")
    return { kind: "page", number: query.get(kind)!, input };
  if (kind === "percent") return { kind, number: query.get(kind)!, input };
  if (kind === "between")
    return { kind, after: query.input("page[after]"), before: query.input("page[before]") };
  return {
    kind: "last",
    values: inputs.map((given) => ({
      column: unquoteName(given.parameter.slice(LAST.length)),
      input: given,
    })),
  };
}
