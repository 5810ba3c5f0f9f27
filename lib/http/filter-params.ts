import { invalid } from "../failure";
import { parseFilterName } from "../names";
import { type Filter, FILTER_OPS } from "../tables/filters";
import { flag, parseInput, type Query } from "./query";

const MAX_FILTERS = 100;

/** `filter[col]=v` and `filter[col][op]=v`. Repeats of a column's `in` make one filter. */
export function parseFilters(query: Query): Filter[] {
  query.refuse(/^q$/);
  const filters: Filter[] = [];
  for (const input of query.inputs.filter(({ parameter }) => /^filter($|\[)/.test(parameter))) {
    const named = parseFilterName(input.parameter);
    if (!named)
      throw invalid(input, "write filter[column]=value or filter[column][operator]=value.");
    const op = FILTER_OPS.find((known) => known === named.op);
    if (!op) throw invalid(input, `the operator must be one of ${FILTER_OPS.join(", ")}.`);
    if (op === "is_null") parseInput(input, flag);
    if ((op === "contains" || op === "starts_with") && input.value.includes("\0")) {
      throw invalid(input, "text cannot be searched for a NUL character.");
    }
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
