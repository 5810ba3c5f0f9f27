import { formatName, parseFilterName, wordsOf } from "@/lib/schema/names";
import { invalid, type Input } from "@/lib/shared/failure";
import { FILTER_OPERANDS, FILTER_OPS, takesList } from "@/lib/shared/filter-operators";
import type { Filter, SearchRequest, Selection } from "@/lib/tables/context/selection";
import { parseInput, type Query } from "./query";
import { flag } from "./values";

/** The tests of all the groups count as filters too. */
const MAX_FILTERS = 100;
const MAX_GROUPS = 20;
const GROUP_NAME = /^[\p{L}\p{N}_-]{1,32}$/u;

const MAX_WORDS = 50;

export function parseSelection(query: Query): Selection {
  const search = parseSearch(query.input("q"), query.get("q_prefix") ?? false);
  const anyAccent = query.get("q_accents") === "ignore";
  return { filters: parseFilters(query), search: search && { ...search, anyAccent } };
}

/** Parses `q`. One with no words is the same as none. */
export function parseSearch(input: Input | undefined, prefix: boolean): SearchRequest | undefined {
  if (!input) return undefined;
  const words = wordsOf(input.value);
  if (words.length === 0) return undefined;
  if (words.length > MAX_WORDS)
    throw invalid(input, `at most ${MAX_WORDS} words can be searched for.`);
  return { words, prefix, input };
}

/**
 * `filter[col][op]=v` and `any[group][col][op]=v`, where `[op]` may be left out. Repeats of an operator that takes a
 * list make one filter.
 */
function parseFilters(query: Query): Filter[] {
  const filters: Filter[] = [];
  const groups = new Set<string>();
  const pattern = query.unread.includes("any") ? /^filter($|\[)/ : /^(filter($|\[)|any\[)/;
  for (const input of query.inputs.filter(({ name }) => pattern.test(name))) {
    const named = parseFilterName(input.parameter);
    const head = input.name.startsWith("any") ? "any[group]" : "filter";
    if (!named)
      throw invalid(input, `write ${head}[column]=value or ${head}[column][operator]=value.`);
    const op = FILTER_OPS.find((known) => known === named.op);
    if (!op) throw invalid(input, `the operator must be one of ${FILTER_OPS.join(", ")}.`);
    if (FILTER_OPERANDS[op] === "boolean") parseInput(input, flag);
    const { column, group } = named;
    if (group !== undefined && !GROUP_NAME.test(group))
      throw invalid(input, "a group's name is a word of up to 32 letters and digits.");
    if (group !== undefined && groups.add(group).size > MAX_GROUPS)
      throw invalid(input, `at most ${MAX_GROUPS} groups can be combined.`);
    const list =
      takesList(op) &&
      filters.find(
        (other) =>
          other.op === op &&
          other.group === group &&
          formatName(other.column) === formatName(column),
      );
    const zone = op === "during" ? query.get("tz") : undefined;
    if (list) list.inputs.push(input);
    else if (filters.push({ column, op, inputs: [input], group, zone }) > MAX_FILTERS)
      throw invalid(input, `at most ${MAX_FILTERS} filters can be combined.`);
  }
  return filters;
}
