/** Cuts a PostgreSQL URL into libpq's options. It is no web URL: it may list several hosts, or none. */
import { unescape } from "node:querystring";
import { Failure } from "@/lib/shared/failure";

/** By libpq's keywords. An option with an empty value takes its built-in default. */
export type Options = Record<string, string | undefined>;

/** To libpq a plus is itself. These two are also written by URL builders that put one for a space. */
const PLUS_IS_SPACE = ["options", "schema"];

export function parseUrl(url: string): Options {
  const [credentials, rest] = splitCredentials(url.replace(/^[a-z]+:\/\//i, ""));
  const [, hosts = "", dbname, query = ""] = /^([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s.exec(rest)!;
  const [user, password] = credentials.split(/:(.*)/s);
  const given = Object.entries({ user, password, dbname, ...parseHosts(hosts) });
  return Object.fromEntries([
    ...given.flatMap(([name, value]) => (value ? [[name, unescape(value)]] : [])),
    ...query.split("&").filter(Boolean).map(parseParameter),
  ]);
}

/** Splits `user:password` from the rest. A password may hold a bare `?`, `#` or `@`, but not a bare `/`. */
function splitCredentials(text: string): [credentials: string, rest: string] {
  const beginsWithQuery = /^[^:@/?]*(:\d+)?\?\w+=/.test(text);
  const found = beginsWithQuery ? null : /^([^/@]*(?:@[^/@?]*)*)@(.*)$/s.exec(text);
  return found ? [found[1]!, found[2]!] : ["", text];
}

/** `a:1,[::1]:2` becomes two lists, as if they had been given as `host` and `port`. */
function parseHosts(text: string): Options {
  const parts = text.split(",").map((item) => {
    const found = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/.exec(item);
    // What stands here may be half of a password, so the message does not quote it.
    if (!found)
      throw unusable(
        "its host or port is malformed; percent-encode any special characters in the password",
      );
    return { host: found[1] ?? found[2], port: found[3] };
  });
  return { host: parts.map(({ host }) => host).join(), port: parts.map(({ port }) => port).join() };
}

function parseParameter(pair: string): [string, string] {
  const [key = "", value = ""] = pair.split(/=(.*)/s);
  const name = unescape(key);
  return [name, unescape(PLUS_IS_SPACE.includes(name) ? value.replaceAll("+", " ") : value)];
}

/** Makes the error for a URL, variable or file that cannot be used. `reason` must hold no password. */
export function unusable(reason: string): Failure {
  return new Failure("invalid", `The PostgreSQL URL cannot be used: ${reason}.`);
}
