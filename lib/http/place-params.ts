/** The parameters that say where a page opens. */

import { invalid } from "../failure";
import { unquoteName } from "../names";
import type { PlaceRequest } from "../tables/places";
import type { Given, Query } from "./query";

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

/** Parameters of one kind name a place together. */
function kindOf({ name }: Given): string {
  return name.startsWith(LAST) ? LAST : name.replace(/^page\[(after|before)\]$/, "beside");
}

export function parsePlace(query: Query): PlaceRequest | undefined {
  const inputs = query.inputs.filter(({ name }) => namesPlace(name));
  // Reading each one refuses it if it is repeated or misspelled.
  for (const name of [...PLACES, ...inputs.map((input) => input.name)]) query.input(name);
  const [input] = inputs;
  if (!input) return undefined;
  const kind = kindOf(input);
  const rival = inputs.find((other) => kindOf(other) !== kind);
  if (rival)
    throw invalid(rival, `it cannot go with ${input.parameter}, since each names a place.`);
  if (kind === "cursor" || kind === "start") return { kind, input };
  if (kind === "page" || kind === "page[number]")
    return { kind: "page", number: query.get(kind)!, input };
  if (kind === "percent") return { kind, number: query.get(kind)!, input };
  if (kind === "beside")
    return { kind, after: query.input("page[after]"), before: query.input("page[before]") };
  return {
    kind: "last",
    values: inputs.map((given) => ({
      column: unquoteName(given.parameter.slice(LAST.length)),
      input: given,
    })),
  };
}
