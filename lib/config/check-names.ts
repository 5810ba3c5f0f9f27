import {
  PAGING_HEADERS,
  RENAMED_PARAMETERS,
  type HeaderNames,
  type ParamNames,
} from "@/lib/shared/wire-names";
import { OptionError } from "./options";

/** Parameters that cannot be renamed, and so cannot be given another meaning. */
const FIXED_PARAMETERS =
  /^(filter($|\[)|last_|(q_prefix|mode|up_to|max_age|stride|column|unit|tz|from|to|n|format|escape_formulas|bom)$)/;
const HTTP_HEADERS =
  /^((content|access-control|x-content)-|(cache-control|connection|date|etag|keep-alive|location|retry-after|set-cookie|trailer|transfer-encoding|upgrade|vary)$)/;

/** Refuses new names under which two things could not be told apart. */
export function checkNames(paramNames: ParamNames, headerNames: HeaderNames): void {
  const lower = Object.entries(headerNames).map(([key, name]) => [key, name && name.toLowerCase()]);
  check("paramNames", RENAMED_PARAMETERS, paramNames, FIXED_PARAMETERS);
  check("headerNames", PAGING_HEADERS, Object.fromEntries(lower), HTTP_HEADERS);
}

function check(
  option: string,
  keys: readonly string[],
  names: Record<string, string | false>,
  taken: RegExp,
): void {
  for (const [key, name] of Object.entries(names)) {
    if (!name) continue;
    const conflicting = keys.find((other) => other !== key && (names[other] ?? other) === name);
    if (conflicting)
      throw new OptionError(
        `${option}.${key}`,
        name,
        `this is the name of ${conflicting}, so rename that too.`,
      );
    if (taken.test(name))
      throw new OptionError(`${option}.${key}`, name, "this name has a meaning already.");
  }
}
