/** The one interface that every search engine is used through. */
import type { EngineConfig } from "@/lib/config/schema";
import type { Input } from "@/lib/shared/failure";

export interface EngineSearch {
  config: EngineConfig;
  words: string[];
  prefix: boolean;
  /** The name of the table's key. */
  key: string;
  /** The only columns that may be searched, if the table has hidden ones. */
  only: string[] | undefined;
  input: Input;
  timeoutMs: number;
  signal: AbortSignal | undefined;
}

/** Where a hit stands in the results: the JSON of its score and tiebreaker, or of its offset. */
export type HitPosition = string[];

export interface Hit {
  key: string;
  position: HitPosition;
  /** The engine's own name for the document, where it is needed to ask about this hit. */
  id?: string;
  /** Set on the last hit that the engine's result window (its limit on offsets) allows. */
  endsWindow?: boolean;
}

export interface HitTotal {
  count: number;
  relation: "exact" | "at_least" | "estimate";
}

export interface SearchResults {
  /** Whether positions are values, or offsets that writes can shift. */
  paging: "keyset" | "offset";
  /** The most hits that can be reached. */
  window: number;
  /** The hits beyond a position, or from one end, nearest first. Fewer than `size` only if there are no more. */
  read(beyond: HitPosition | null, backward: boolean, size: number): Promise<Hit[]>;
  total(wanted: { estimate?: boolean; upTo?: number }): Promise<HitTotal>;
  /** Those of these hits that come before a position. Only the engine can tell, by its fields' own order. */
  before(hits: Hit[], position: HitPosition): Promise<Hit[]>;
  /** Those that come after it. */
  after(hits: Hit[], position: HitPosition): Promise<Hit[]>;
  isPosition(values: HitPosition): boolean;
}

export type Engine = (search: EngineSearch) => Promise<SearchResults>;
