/** Which rows a caller asks for, as text. `list/filters.ts` binds it to a table's columns and types. */
import { formatName, type ColumnName } from "@/lib/schema/names";
import type { Input } from "@/lib/shared/failure";
import type { FilterOp } from "@/lib/shared/filter-operators";

/** The `q` parameter, split into words. */
export interface SearchRequest {
  words: string[];
  prefix: boolean;
  /** Whether a scan ignores accents. */
  anyAccent?: boolean;
  input: Input;
  /** Puts exact matches first in place of the config's `exact`, and does so even under a sort. */
  exact?: { column: string; text: string };
}

export interface Filter {
  column: ColumnName;
  /**
   * Only the wire styles use `glob`. Its text must match the whole value in the same case, with `*` for any characters.
   */
  op: FilterOp | "glob";
  /** Exactly one, unless the operator takes a list. */
  inputs: Input[];
  /** Of the filters with one group, at least one must hold. */
  group?: string;
  /** The time zone of a `during`. Default: UTC. */
  zone?: string;
}

/** The `column` parameter. */
export interface ChosenColumn extends ColumnName {
  input: Input;
}

/** Which rows, as the caller asked. */
export interface Selection {
  filters: Filter[];
  search?: SearchRequest;
}

/** Returns a cache key that is the same for the same selection, whatever order its filters came in. */
export function identityOf({ filters, search }: Selection): string {
  const tests = filters
    .map(({ column, op, inputs, group, zone }) =>
      JSON.stringify([
        formatName(column),
        op,
        inputs.map(({ value }) => value).sort(),
        group,
        zone,
      ]),
    )
    .sort();
  // The cursors of a search engine's hits hold a digest of this, so a plain search's must never change.
  return JSON.stringify([
    tests,
    search?.words,
    search?.prefix,
    ...(search?.anyAccent ? [true] : []),
  ]);
}
