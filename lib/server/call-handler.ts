/** Turns Node's request into the web's for a route handler, and sends the handler's response. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import { walkStepOf } from "@/lib/http/request/addresses";
import { sendJsonBy } from "@/lib/http/response/reply";
import type { WalkStep } from "@/lib/shared/walk-step";

export type Handler = (request: Request) => Promise<Response>;

/** Tells the database which walk a request belongs to, so that it can start work while the request is parsed. */
export type HeadStart = (step: WalkStep, signal: AbortSignal) => Promise<void> | undefined;

export async function callHandler(
  handler: Handler,
  from: IncomingMessage,
  to: ServerResponse,
  headStart?: HeadStart,
): Promise<void> {
  const gone = new AbortController();
  const started = headStart?.(walkStepOf(from.url!), gone.signal);
  to.once("close", () => to.writableFinished || gone.abort());
  await started;
  const request = new Request(`http://localhost:${from.socket.localPort}${from.url}`, {
    method: from.method,
    headers: from.headers as Record<string, string>,
  });
  // The database knows a request by its signal. Given one, the constructor would make another that follows it.
  Object.defineProperty(request, "signal", { value: gone.signal });
  sendJsonBy(request, ({ status, headers, json }) => {
    setHead(to, status, Object.entries(headers));
    to.end(json);
  });
  const response = await handler(request);
  if (to.headersSent) return;
  setHead(to, response.status, response.headers);
  if (!response.body) return void to.end();
  // If either end fails, the connection is broken off. The handler has logged the cause.
  await pipeline(Readable.fromWeb(response.body as ReadableStream), to).catch(() => {});
}

/** Adds a handler's headers to those that the middleware has set. */
function setHead(to: ServerResponse, status: number, headers: Iterable<[string, string]>): void {
  to.statusCode = status;
  for (const [name, value] of headers)
    if (!to.hasHeader(name)) to.setHeader(name.toLowerCase(), value);
    else if (name === "vary") to.appendHeader(name, value);
}
