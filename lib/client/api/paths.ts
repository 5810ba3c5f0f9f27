/** Addresses on this server, under its base path and with its names for parameters. */
import { getSite, renameParameters } from "@/lib/shared/site";
import { wireName } from "@/lib/shared/wire-names";

export function homePath(): string {
  return `${getSite().prefix}/`;
}

export function tablePath(name: string, queryString = ""): string {
  return `${homePath()}tables/${encodeURIComponent(name)}${queryString && `?${queryString}`}`;
}

/** Returns the home page's address with this table's structure open. */
export function structurePath(table: string): string {
  return `${homePath()}?${new URLSearchParams({ table })}`;
}

export function overviewPath(): string {
  return `${homePath()}api/overview`;
}

export function sqlPath(sql?: string): string {
  return `${homePath()}sql${sql ? `?${new URLSearchParams({ sql })}` : ""}`;
}

/** No table's name can begin with this. */
const TYPED = "\0";

/** Returns the name under which typed SQL can be asked for as a table is. `queryString` has its `sql` and `key`. */
export function nameOfTyped(queryString: string): string {
  return TYPED + queryString;
}

export function isTyped(name: string): boolean {
  return name.startsWith(TYPED);
}

/** Returns the API's path for the list of tables, for one table, or for a route under it. */
export function apiPath(name?: string, route?: string, queryString = ""): string {
  const typed = name !== undefined && isTyped(name);
  const start = typed ? ["api/sql"] : ["api/tables", name && encodeURIComponent(name)];
  let query = queryString && renameParameters(queryString, wireName);
  if (typed) {
    const params = new URLSearchParams(query);
    for (const [parameter, value] of new URLSearchParams(name.slice(TYPED.length)))
      params.set(parameter, value);
    query = params.toString();
  }
  return `${homePath()}${[...start, route].filter(Boolean).join("/")}${query && `?${query}`}`;
}
