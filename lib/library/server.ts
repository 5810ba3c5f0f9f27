/** `rowseek/server`. Every name here is a promise to other programs. */
export { OptionError } from "../config/options";
export { pagingHeaders } from "../http/paging-headers";
export { pageSeries } from "../paging/series";
export { pageOfArray } from "./array";
export { createRowsHandler, getPage } from "./table";
export type {
  HandlerOptions,
  LinkOptions,
  Page,
  PageOptions,
  PagingOptions,
  Params,
  Where,
} from "./types";
