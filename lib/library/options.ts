/** Checks the library's options, and turns them into the settings that the server has. */
import { z } from "zod";
import { OptionError, parseOptions } from "@/lib/config/options";
import { pagingConfig, tableConfig } from "@/lib/config/schema";
import { settingsFrom, type Settings } from "@/lib/config/settings";
import { encode } from "@/lib/http/request/addresses";
import { Query } from "@/lib/http/request/query";
import type { LinkStyle } from "@/lib/http/response/links";
import { isFailure } from "@/lib/shared/failure";
import { OPT_IN_PARAMETERS } from "@/lib/shared/wire-names";
import { relationsSchema } from "./relations";
import type { HandlerOptions, LinkOptions, Params } from "./types";
import { scopeOf } from "./where";

const callback = z.custom<never>((value) => typeof value === "function", "must be a function");
const yesOrNo = z.boolean("must be true or false").optional();

export const optionsSchema = z.strictObject(
  {
    ...pagingConfig.shape,
    ...tableConfig.omit({ hidden: true, label: true }).shape,
    where: z.unknown().optional(),
    relations: relationsSchema.optional(),
    allow: z
      .array(
        z.enum(OPT_IN_PARAMETERS, `must be one of ${OPT_IN_PARAMETERS.join(", ")}`),
        "must be a list of parameters",
      )
      .optional(),
    trustProxy: yesOrNo,
    links: z
      .strictObject(
        {
          relative: yesOrNo,
          origin: z
            .string("must be text")
            .regex(/^https?:\/\/[\w.:[\]-]+\/?$/, "must be like https://example.com")
            .optional(),
          path: z
            .string("must be text")
            .regex(/^\/[^?#]*$/, "must begin with / and hold no ? or #")
            .optional(),
          fragment: z.string("must be text").optional(),
          query: callback.optional(),
        },
        "must be an object",
      )
      .optional(),
  },
  "must be an object",
);

export function settingsOf(options: HandlerOptions, table?: string): Settings {
  const {
    hiddenColumns,
    columns,
    key,
    sort,
    search,
    allow = [],
    trustProxy = false,
    ...config
  } = parseOptions(optionsSchema, options);
  if (typeof search === "object" && "engine" in search)
    throw new OptionError(
      "search.engine",
      search.engine,
      "only the rowseek command can use a search engine.",
    );
  // A `where` that came out as undefined would show every tenant's rows.
  if ("where" in options && typeof options.where !== "function") scopeOf(options.where);
  const tables =
    table === undefined ? {} : { [table]: { hiddenColumns, columns, key, sort, search } };
  const unreadParams = OPT_IN_PARAMETERS.filter((name) => !allow.includes(name));
  return { ...settingsFrom({ ...config, tables }), trustProxy, unreadParams };
}

/** What links begin with, and how they are finished. `request` holds a handler's own origin and path. */
export function linksOf(
  options: LinkOptions = {},
  request = { origin: "", path: "" },
): [endpoint: string, style: LinkStyle] {
  const { relative, origin = request.origin, path = request.path, fragment = "", query } = options;
  // A path that began with two slashes would name a host.
  const safe = path.replace(/^[/\\]+/, "/").replace(/[^\w./~%:@+=-]/gu, encode);
  return [
    (relative ? "" : origin.replace(/\/$/, "")) + safe,
    { fragment: fragment.replace(/^#/, ""), edit: query },
  ];
}

export function queryOf(params: Params, { paramNames, unreadParams }: Settings): Query {
  if (typeof params === "string" || params instanceof URLSearchParams)
    return new Query(new URLSearchParams(params), paramNames, unreadParams);
  if (params instanceof Promise)
    throw new OptionError("params", params, "is a promise. Await it first.");
  const pairs = Object.entries(params).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, String(value)]),
  );
  return new Query(new URLSearchParams(pairs), paramNames, unreadParams);
}

/**
 * Restates an error in the library's terms: a bad parameter becomes an `OptionError`, and an option loses its
 * `tables.<name>` prefix.
 */
export function asOptionError(error: unknown, table?: string): unknown {
  if (isFailure(error, "invalid") && error.details.parameter !== undefined) {
    const { parameter, value } = error.details;
    return new OptionError(parameter, value, error.message.slice(`${parameter}: `.length));
  }
  const prefix = `tables.${table}`;
  if (!(error instanceof OptionError && error.option.startsWith(prefix))) return error;
  const option = error.option.slice(prefix.length + 1);
  return option === ""
    ? new OptionError(
        "table",
        table,
        `there is no table ${table} to read. Give its name in the database, not its model's.`,
      )
    : new OptionError(option, error.value, error.message.slice(`${error.option}: `.length));
}
