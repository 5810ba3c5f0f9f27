import type { ServerResponse } from "node:http";
import { logInfo } from "@/lib/shared/log";

const MAX_CHARACTERS = 500;

/** A request as it came, and when, by `performance.now()`. */
interface Arrival {
  method: string;
  url: string;
  began: number;
}

/**
 * Logs one line when the response ends or is abandoned. Parameters' values are users' data, so only their names are
 * logged.
 */
export function logRequest(
  { method, url, began }: Arrival,
  response: ServerResponse,
  token: string | undefined,
): void {
  const shown = (text: string): string =>
    (token ? text.replaceAll(token, "…").replaceAll(encodeURIComponent(token), "…") : text).slice(
      0,
      MAX_CHARACTERS,
    );
  response.once("close", () => {
    const [path, queryString] = url.split(/\?(.*)/s);
    logInfo({
      method,
      path: shown(path!),
      params: queryString ? shown(queryString.replace(/=[^&]*/g, "")) : undefined,
      status: response.headersSent ? response.statusCode : undefined,
      ms: Math.round((performance.now() - began) * 10) / 10,
      aborted: !response.writableFinished || undefined,
    });
  });
}
