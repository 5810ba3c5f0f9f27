/** Talks to an engine. Its address and its key appear in no error. */
import type { EngineConfig } from "../config/schema";
import { aborted, Failure } from "../failure";
import { parseExact, stringifyExact } from "../json";
import type { EngineSearch } from "./types";

/** The engine answered, but with an error. */
export class EngineRefusal extends Failure {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(
      status === 408 || status === 504 ? "timeout" : "unavailable",
      `The search engine answered ${status}${reason && ` (${reason})`}.`,
    );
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
  const { code, error } = answer as { code?: string; error?: { type?: string } };
  throw new EngineRefusal(response.status, String(code ?? error?.type ?? ""));
}

export function engineTimedOut(timeoutMs: number): Failure {
  return new Failure(
    "timeout",
    `The search engine did not answer within ${timeoutMs / 1000} seconds.`,
  );
}

export function notAnEngine(): Failure {
  return new Failure(
    "unavailable",
    "The search engine's answer cannot be read. Check its url, engine and keyField in the config.",
  );
}

/** A document's key as text. */
export function keyText(value: unknown): string {
  if (value === undefined || value === null) throw notAnEngine();
  return typeof value === "string" ? value : stringifyExact(value);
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
const learned = new WeakMap<EngineConfig, { value: unknown; expires: number }>();

/** What an adapter has to know of its index, asked once a minute. */
export async function aboutIndex<T>(config: EngineConfig, learn: () => Promise<T>): Promise<T> {
  const kept = learned.get(config);
  if (kept && kept.expires > Date.now()) return kept.value as T;
  const value = await learn();
  learned.set(config, { value, expires: Date.now() + KEEP_MS });
  return value;
}
