import { invalid, type Input } from "../failure";
import { parseFilterName, wordsOf } from "../names";
import { FILTER_OPS, type Filter, type SearchRequest, type Selection } from "../tables/selection";
import { parseInput, type Query } from "./query";
import { flag } from "./values";

const MAX_FILTERS = 100;

const MAX_WORDS = 50;

export function parseSelection(query: Query): Selection {
  return {
    filters: parseFilters(query),
    search: parseSearch(query.input("q"), query.get("q_prefix") ?? false),
  };
}

/** A search with no words is no search. */
export function parseSearch(input: Input | undefined, prefix: boolean): SearchRequest | undefined {
  const words = wordsOf(input?.value ?? "");
  if (!input || words.length === 0) return undefined;
  if (words.length > MAX_WORDS)
    throw invalid(input, `at most ${MAX_WORDS} words can be searched for.`);
  return { words, prefix, input };
}

/** `filter[col]=v` and `filter[col][op]=v`. Repeats of a column's `in` make one filter. */
function parseFilters(query: Query): Filter[] {
  const filters: Filter[] = [];
  for (const input of query.inputs.filter(({ name }) => /^filter($|\[)/.test(name))) {
    const named = parseFilterName(input.parameter);
    if (!named)
      throw invalid(input, "write filter[column]=value or filter[column][operator]=value.");
    const op = FILTER_OPS.find((known) => known === named.op);
    if (!op) throw invalid(input, `the operator must be one of ${FILTER_OPS.join(", ")}.`);
    if (op === "is_null") parseInput(input, flag);
    const { column } = named;
    const list =
      op === "in" && filters.find((filter) => filter.op === "in" && filter.column === column);
    if (list) list.inputs.push(input);
    else if (filters.push({ column, op, inputs: [input] }) > MAX_FILTERS) {
      throw invalid(input, `at most ${MAX_FILTERS} filters can be combined.`);
    }
  }
  return filters;
}
