/** What is asked of `readPage`, and what it answers. Neither knows of HTTP. */
import type { Input } from "@/lib/shared/failure";
import type { Fields } from "../list/fields";
import type { SearchSetup } from "../catalog/search-setup";
import type { ListRequest } from "../list/list";
import type { Labels } from "./labels";
import type { LinkTargets } from "./link-targets";
import type { Following } from "./page-rows";
import type { PlaceRequest } from "./start";

export interface PageRequest extends ListRequest {
  limit?: number;
  fields?: Fields;
  place?: PlaceRequest;
  skip?: { rows: number; input: Input };
  until?: Input;
  includeTotal?: boolean;
  includeCursors?: boolean;
  truncate?: number;
  /** Whether to name the rows that its foreign keys point at. */
  labels?: boolean;
  /** How old the rows may be, so that one sort can serve many pages. */
  maxAgeSeconds?: number;
  /** How soon a scan must answer with what it has found. */
  budgetMs?: number;
  /** Whether the page gets a count's time limit. */
  patient?: boolean;
  /** Set if the list has no end. */
  follow?: { input: Input; waitSeconds: number };
  /** Whether each row holds the key's columns, even if `fields` leaves them out. */
  includeKey?: boolean;
  /** Whether the links will carry their cursors in `page[after]` and `page[before]`. */
  linksBetween?: boolean;
}

export interface Page {
  /** Each row as JSON text. */
  rows: string[];
  /** The names of the columns that were asked for, and of the key's. A physical row id is in neither. */
  fields: string[];
  key: string[];
  /** The cells that were cut, if `truncate` was given. */
  truncated?: { row: number; column: string }[];
  labels?: Labels;
  cursors?: string[];
  linkTargets: LinkTargets;
  limit: number;
  paging: "keyset" | "offset";
  indexed: boolean;
  advice: string | null;
  /** Whether it has fewer rows than its limit because they are large. */
  endedEarly: boolean;
  /** Set when a scan ran out of its budget before the page was full: how many rows it looked at. */
  scanned?: number;
  /** When the rows were read, if the caller said how old they may be. */
  readAt?: Date;
  following?: Following;
  number?: number;
  total?: number;
  /** In place of the total, where a search engine knows only this much. */
  atLeast?: number;
  search?: { method: SearchSetup["method"]; ranked: boolean; cutOff: boolean };
}
