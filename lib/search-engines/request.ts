/** Talks to an engine. Its address and its key appear in no error. */
import type { EngineConfig } from "@/lib/config/schema";
import { aborted, Failure } from "@/lib/shared/failure";
import { parseExact, stringifyExact } from "@/lib/shared/json";
import type { EngineSearch } from "./types";

/** The engine answered, but with an error. */
export class EngineRefusal extends Failure {
  /** `said` is the engine's own message, which is not fit to show. */
  constructor(
    readonly status: number,
    readonly code: string,
    readonly said: string,
  ) {
    const kind =
      status === 408 || status === 504
        ? "timeout"
        : status === 429 || status >= 500
          ? "unavailable"
          : "refused";
    const help = kind === "refused" ? "Check the table's search in the config." : "Try again.";
    super(kind, `The search engine answered ${status}${code && ` (${code})`}. ${help}`);
  }
}

/** Posts `body` if there is one. Numbers in the answer keep their digits. */
export async function askEngine<T>(
  { config, timeoutMs, signal }: EngineSearch,
  route: string,
  body?: object,
): Promise<T> {
  const { origin, pathname } = new URL(config.url);
  const timeout = AbortSignal.timeout(timeoutMs);
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(`${origin}${pathname.replace(/\/$/, "")}${route}`, {
      method: body ? "POST" : "GET",
      headers: { "content-type": "application/json", ...credentials(config) },
      body: body && stringifyExact(body),
      redirect: "error",
      cache: "no-store",
      signal: AbortSignal.any(signal ? [signal, timeout] : [timeout]),
    });
    const text = await response.text();
    answer = response.ok || text.startsWith("{") ? (parseExact(text) ?? {}) : {};
  } catch {
    if (signal?.aborted) throw aborted();
    throw timeout.aborted
      ? engineTimedOut(timeoutMs)
      : new Failure("unavailable", "The search engine is not answering. Try again.");
  }
  if (response.ok) return answer as T;
  // Only the error's code is passed on: its message may name hosts, users or fields.
  const { code, message, error } = answer as {
    code?: string;
    message?: string;
    error?: { type?: string };
  };
  throw new EngineRefusal(response.status, String(code ?? error?.type ?? ""), String(message));
}

export function engineTimedOut(timeoutMs: number): Failure {
  return new Failure(
    "timeout",
    `The search engine did not answer within ${timeoutMs / 1000} seconds.`,
  );
}

export function notAnEngine(): Failure {
  return new Failure(
    "refused",
    "The search engine's answer cannot be read. Check its url, engine and keyField in the config.",
  );
}

/** A field as text. A dot in its name may lead into an object, or be part of a member's own name. */
export function keyIn(document: unknown, field: string): string {
  const [value, other] = valuesAt(document, field);
  if (value === undefined || value === null || other !== undefined) throw notAnEngine();
  return typeof value === "string" ? value : stringifyExact(value);
}

function valuesAt(within: unknown, field: string): unknown[] {
  if (Array.isArray(within)) return within.flatMap((item) => valuesAt(item, field));
  if (typeof within !== "object" || within === null) return [];
  return Object.entries(within).flatMap(([name, value]) =>
    name === field
      ? value
      : field.startsWith(`${name}.`)
        ? valuesAt(value, field.slice(name.length + 1))
        : [],
  );
}

function credentials({ engine, url, apiKeyEnv }: EngineConfig): { authorization?: string } {
  const key = apiKeyEnv && process.env[apiKeyEnv];
  if (key) return { authorization: `${engine === "elasticsearch" ? "ApiKey" : "Bearer"} ${key}` };
  const { username, password } = new URL(url);
  return username
    ? {
        authorization: `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64")}`,
      }
    : {};
}

const KEEP_MS = 60_000;
const learned = new WeakMap<EngineConfig, { value: unknown; given: string; expires: number }>();

/** Caches what an adapter has learned about its index. It asks again after a minute, or when `columns` change. */
export async function aboutIndex<T>(
  config: EngineConfig,
  learn: () => Promise<T>,
  columns?: string[],
): Promise<T> {
  const given = JSON.stringify(columns ?? []);
  const kept = learned.get(config);
  if (kept?.given === given && kept.expires > Date.now()) return kept.value as T;
  const value = await learn();
  learned.set(config, { value, given, expires: Date.now() + KEEP_MS });
  return value;
}
