/** What every request passes before it reaches the Next.js app. */
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { decodeName } from "../http/handler";
import { problemReply } from "../http/problems";
import type { Settings } from "../settings";
import { answerOptions, setCors } from "./cors";
import { appUrl, isApi, prefixOf } from "./paths";

export interface FrontOptions {
  settings: Settings;
  /** The origins whose scripts may read the API. */
  cors: string[];
}

export function front(app: RequestListener, { settings, cors }: FrontOptions): RequestListener {
  const prefix = prefixOf(settings.baseUrl);
  return (request, response) => {
    // Relative addresses on the first page need the slash.
    if (request.url === prefix)
      return void response.writeHead(308, { location: `${prefix}/` }).end();
    const url = (request.url = appUrl(request.url!, prefix));
    try {
      if (isApi(url)) setCors(request, response, cors, settings.headerNames);
      // Next.js would answer a malformed path with a bare error of its own.
      decodeName(url.split("?")[0]!);
      if (request.method === "OPTIONS") answerOptions(request, response);
      else app(request, response);
    } catch (error) {
      refuse(request, response, error);
    }
  };
}

function refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  const { status, headers, json } = problemReply(error, request.url!, request.headers.accept);
  response.writeHead(status, headers).end(json);
}
