import { wireName } from "../renaming";
import { getSite, renamed } from "../site";

/** Addresses on this server, under its base path and with its names for parameters. */

export function homePath(): string {
  return `${getSite().prefix}/`;
}

export function tablePath(name: string, search = ""): string {
  return `${homePath()}tables/${encodeURIComponent(name)}${search && `?${search}`}`;
}

/** The list of tables, a table, or a route under one. */
export function apiPath(name?: string, route?: string, search = ""): string {
  const path = ["api/tables", name && encodeURIComponent(name), route].filter(Boolean).join("/");
  return `${homePath()}${path}${search && `?${renamed(search, wireName)}`}`;
}
