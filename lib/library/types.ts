/** The types that `rowseek/server` promises. */
import type { Links } from "@/lib/http/response/links";
import type { PageMeta } from "@/lib/http/response/page-body";
import { FILTER_OPERANDS, type FilterOp } from "@/lib/shared/filter-operators";
import type { HeaderNames, OptInParameter, ParamNames } from "@/lib/shared/wire-names";

export type Scalar = string | number | bigint | boolean | Date;

interface Operands {
  value: Scalar;
  list: Scalar[];
  text: string;
  boolean: boolean;
}

/** For each column: a value that it must have, null, or tests by the API's operators. All must hold. */
export type Where = Record<
  string,
  Scalar | null | { [Op in FilterOp]?: Operands[(typeof FILTER_OPERANDS)[Op]] }
>;

/** A `Where`, or a function that gives one for each request. What the function throws, the handler throws. */
export type RequestWhere = Where | ((request: Request) => Where | Promise<Where>);

/** For each foreign key that paths may follow, or chain of them such as `order_id.customer_id`: what may be read there. */
export type Relations<W = Where> = Record<string, string[] | { columns: string[]; where?: W }>;

/** A SELECT with its bound values, as `Prisma.sql` makes one. */
export interface SqlFragment {
  readonly strings: readonly string[];
  readonly values: readonly unknown[];
}

export interface LinkOptions {
  /** Whether a handler's links leave out the origin. */
  relative?: boolean;
  /** Default: a handler's request's. Without HTTP, none. */
  origin?: string;
  /** Default: a handler's request's. Without HTTP, none. */
  path?: string;
  fragment?: string;
  /** Edits each link's query, in place. */
  query?(params: URLSearchParams): void;
}

export interface PagingOptions {
  limit?: number;
  maxLimit?: number;
  maxPages?: number;
  paramNames?: ParamNames;
  links?: LinkOptions;
}

export interface TableOptions extends PagingOptions {
  /** The parameters to read besides the usual ones. Any other is left to the host app. */
  allow?: OptInParameter[];
  maxOffset?: number;
  maxPageBytes?: number;
  readAheadRows?: number;
  readAheadBytes?: number;
  sliceRows?: number;
  maxWaiters?: number;
  queryTimeoutMs?: number;
  countTimeoutMs?: number;
  hiddenColumns?: string[];
  columns?: Record<
    string,
    {
      epoch?: string;
      unit: "days" | "seconds" | "milliseconds" | "microseconds" | "ticks" | "nanoseconds";
    }
  >;
  key?: string | string[];
  sort?: string;
  search?:
    string | { columns?: string[]; index?: string | false; language?: string; exact?: string };
}

export interface PageOptions extends TableOptions {
  /** Holds whatever the parameters say. */
  where?: Where;
  relations?: Relations;
}

export interface HandlerOptions extends TableOptions {
  /** Holds whatever the request says. */
  where?: RequestWhere;
  relations?: Relations<RequestWhere>;
  headerNames?: HeaderNames;
  /** Whether links follow a proxy's forwarded headers. */
  trustProxy?: boolean;
}

/** The API's parameters, as a query string or as an object such as a Next.js page's `searchParams`. */
export type Params =
  | string
  | URLSearchParams
  | Record<string, string | number | boolean | string[] | null | undefined>;

export interface Page<Row = Record<string, unknown>> {
  data: Row[];
  links: Links;
  meta: PageMeta;
}
