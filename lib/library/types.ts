import type { Links } from "../http/links";
import type { PageMeta } from "../http/page-body";
import type { HeaderNames, ParamNames } from "../renaming";

/** The types that `rowseek/server` promises. */

export type Scalar = string | number | bigint | boolean | Date;

/** By column: a value that it must have, null, or tests by the API's operators. All must hold. */
export type Where = Record<
  string,
  | Scalar
  | null
  | {
      eq?: Scalar;
      ne?: Scalar;
      lt?: Scalar;
      lte?: Scalar;
      gt?: Scalar;
      gte?: Scalar;
      in?: Scalar[];
      contains?: string;
      starts_with?: string;
      is_null?: boolean;
    }
>;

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
  maxOffset?: number;
  maxPageBytes?: number;
  queryTimeoutMs?: number;
  countTimeoutMs?: number;
  hiddenColumns?: string[];
  key?: string | string[];
  sort?: string;
  search?:
    string | { columns?: string[]; index?: string | false; language?: string; exact?: string };
}

export interface PageOptions extends TableOptions {
  /** Holds whatever the parameters say. */
  where?: Where;
}

export interface HandlerOptions extends TableOptions {
  /** Holds whatever the request says. What the function throws, the handler throws. */
  where?: Where | ((request: Request) => Where | Promise<Where>);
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
