/** A table page's query string, which is the state of its view. Each function gives a new one. */
import { formatSort, parseSort, type SortItem } from "../names";

function keep(search: string, wanted: (parameter: string) => boolean): URLSearchParams {
  return new URLSearchParams(
    [...new URLSearchParams(search)].filter(([parameter]) => wanted(parameter)),
  );
}

/** What `rows` is asked. A pasted URL cannot make the page count, and equal views get equal strings. */
export function rowsSearch(search: string): string {
  const params = keep(
    search,
    (parameter) => !["include_total", "envelope", "_rsc"].includes(parameter),
  );
  params.sort();
  return params.toString();
}

export function countSearch(search: string): string {
  return keep(search, (parameter) => parameter.startsWith("filter[")).toString();
}

export function fromTheTop(search: string): string {
  return keep(
    search,
    (parameter) => !/^((cursor|page|start|percent|skip)$|last_)/.test(parameter),
  ).toString();
}

export function sortOf(search: string): SortItem[] {
  const sort = new URLSearchParams(search).get("sort");
  return sort ? parseSort(sort) : [];
}

/** A click on a header goes ascending, descending, then back to the table's own order. */
export function toggleSort(search: string, name: string): string {
  const [current] = sortOf(search);
  const params = new URLSearchParams(fromTheTop(search));
  if (current?.name === name && current.descending) params.delete("sort");
  else params.set("sort", formatSort([{ name, descending: current?.name === name }]));
  return params.toString();
}
