import { useState } from "react";
import { formatFilterName, groupFilters, parseFilterName } from "@/lib/schema/names";
import { ApiError } from "../api/responses";
import { identityOf, readFilters, type Filter } from "../url-state/filters";

export interface RefusedFilters {
  /** The query string without them, or the groups that they are in. */
  accepted: string;
  /** Why the server refused this filter, if it did. */
  reasonFor(filter: Filter): string | undefined;
  /** Takes a list's error while rendering. If it blames a filter, the next render is without that one. */
  note(error: Error | null): void;
}

/** Sets aside the filters that the server refuses, so that the others still show their rows. */
export function useRefusedFilters(queryString: string): RefusedFilters {
  const [reasons, setReasons] = useState(new Map<string, string>());
  const filters = readFilters(queryString);
  const reasonFor = (filter: Filter): string | undefined => reasons.get(identityOf(filter));
  const aside = groupFilters(filters)
    .filter((tests) => tests.some(reasonFor))
    .flat();
  const isAside = ([name, value]: [string, string]): boolean =>
    aside.some((filter) => isNamed(filter, name) && filter.values.includes(value));
  return {
    accepted:
      aside.length === 0
        ? queryString
        : new URLSearchParams(
            [...new URLSearchParams(queryString)].filter((pair) => !isAside(pair)),
          ).toString(),
    reasonFor,
    note(error) {
      if (!(error instanceof ApiError) || error.problem.status !== 400) return;
      const { parameter = "", value = "" } = error.problem;
      const named = filters.filter(
        (filter) => !aside.includes(filter) && isNamed(filter, parameter),
      );
      const culprit = named.find(({ values }) => values.includes(value)) ?? named[0];
      if (culprit)
        setReasons(
          new Map(reasons).set(identityOf(culprit), error.message.replace(`${parameter}: `, "")),
        );
    },
  };
}

function isNamed(filter: Filter, parameter: string): boolean {
  const named = parseFilterName(parameter);
  return !!named && formatFilterName(named) === formatFilterName(filter);
}
