/** The one interface that every search engine is used through. */
import type { EngineConfig } from "../config/schema";
import type { Input } from "../failure";

export interface EngineSearch {
  config: EngineConfig;
  words: string[];
  prefix: boolean;
  /** The name of the table's key. */
  key: string;
  /** The columns to keep to, if the table has others that must not be searched. */
  only: string[] | undefined;
  input: Input;
  timeoutMs: number;
  signal: AbortSignal | undefined;
}

/** Where a hit stands among the results, as the JSON of one or two values. */
export type HitPosition = string[];

export interface Hit {
  key: string;
  position: HitPosition;
  /** Set on the last hit that the engine's window lets through. */
  endsWindow?: boolean;
}

export interface Total {
  count: number;
  relation: "exact" | "at_least" | "estimate";
}

export interface Results {
  /** Whether positions are values, or offsets that writes can shift. */
  paging: "keyset" | "offset";
  /** The most hits that can be reached. */
  window: number;
  /** The hits beyond a position, or from one end, nearest first. Fewer than `size` only if there are no more. */
  read(beyond: HitPosition | null, backward: boolean, size: number): Promise<Hit[]>;
  total(wanted: { estimate?: boolean; upTo?: number }): Promise<Total>;
  /** Negative if `a` comes first. */
  compare(a: HitPosition, b: HitPosition): number;
  isPosition(values: HitPosition): boolean;
}

export type Engine = (search: EngineSearch) => Promise<Results>;
