/** `rowseek/server`. Every name here is a promise to other programs. */
export { OptionError } from "@/lib/config/options";
export { pagingHeaders } from "@/lib/http/response/paging-headers";
export { pageSeries } from "@/lib/paging/series";
export { pageOfArray } from "./array";
export { createRowsHandler, getPage } from "./table";
export type {
  HandlerOptions,
  LinkOptions,
  Page,
  PageOptions,
  PagingOptions,
  Params,
  Relations,
  SqlFragment,
  Where,
} from "./types";
