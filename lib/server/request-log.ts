import type { IncomingMessage, ServerResponse } from "node:http";
import { logInfo } from "../log";

const MOST_CHARACTERS = 500;

/** One line, once the response has ended or been abandoned. Parameters' values are users' data, and are left out. */
export function logRequest(
  { method, url }: IncomingMessage,
  response: ServerResponse,
  token: string | undefined,
): void {
  const began = performance.now();
  const shown = (text: string): string =>
    (token ? text.replaceAll(token, "…").replaceAll(encodeURIComponent(token), "…") : text).slice(
      0,
      MOST_CHARACTERS,
    );
  response.once("close", () => {
    const [path, search] = url!.split(/\?(.*)/s);
    logInfo({
      method,
      path: shown(path!),
      params: search ? shown(search.replace(/=[^&]*/g, "")) : undefined,
      status: response.headersSent ? response.statusCode : undefined,
      ms: Math.round((performance.now() - began) * 10) / 10,
      aborted: !response.writableFinished || undefined,
    });
  });
}
