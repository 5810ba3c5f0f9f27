/** What endpoints answer with, and how it is sent. */
import { hash } from "node:crypto";

export interface JsonReply {
  json: Buffer;
  headers: Record<string, string>;
  status: number;
  /** Set when the headers only repeat what the body says, so that the ETag need not cover them. */
  headersRepeatBody?: boolean;
}

/** An endpoint returns JSON, or a ready `Response` if it streams. */
export type Reply = JsonReply | Response;

/** Anything smaller fits in a few packets as it is. */
const COMPRESS_BYTES = 4096;

export function jsonReply(json: string | Buffer, headers: Record<string, string> = {}): JsonReply {
  return { json: typeof json === "string" ? Buffer.from(json) : json, headers, status: 200 };
}

export function dataReply(data: unknown): JsonReply {
  return jsonReply(JSON.stringify({ data }));
}

export async function toResponse(reply: Reply, request: Request): Promise<Response> {
  const bodiless = request.method === "HEAD";
  if ("body" in reply) {
    if (!bodiless) return reply;
    // A stream that nobody reads would hold its snapshot.
    await reply.body?.cancel();
    return new Response(null, reply);
  }
  const { status, json: body, headers: own } = reply;
  const headers: Record<string, string> = {
    "content-type": "application/json",
    "cache-control": "no-cache",
    "x-content-type-options": "nosniff",
    vary: "Accept",
    ...own,
  };
  // The server compresses. It cannot see the size of a body that Next.js streams, so small ones opt out here.
  if (body.length < COMPRESS_BYTES) headers["cache-control"] += ", no-transform";
  if (status === 200 && own["cache-control"] !== "no-store") {
    // The headers count too: with `envelope=false`, a new next page shows nowhere else.
    const content = reply.headersRepeatBody
      ? body
      : hash("sha1", body) + Object.entries(own).join("\n");
    const tag = `"${hash("sha1", content, "base64url")}"`;
    // It is weak because it stands for the compressed body as well.
    headers.etag = `W/${tag}`;
    const known = request.headers.get("if-none-match");
    if (known === "*" || known?.includes(tag)) return new Response(null, { status: 304, headers });
  }
  if (bodiless) return new Response(null, { status, headers });
  return responseOf({ status, headers, json: body }, request);
}

/** The command's bundle sets this and the app's reads it, so it is in the global registry. */
const SEND = Symbol.for("rowseek.send");

type Send = (reply: JsonReply) => void;

/** Lets JSON be sent for this request as soon as it is ready, with no time spent on a `Response` and its stream. */
export function sendJsonBy(request: Request, send: Send): void {
  Object.assign(request, { [SEND]: send });
}

/** If the reply can be sent at once, it is, and the response that is returned is empty. */
export function responseOf(reply: JsonReply, request: Request): Response {
  const send = (request as { [SEND]?: Send })[SEND];
  if (send) {
    send(reply);
    return new Response(null, { status: reply.status });
  }
  // Given the bytes themselves, a Response would copy them.
  const stream = new ReadableStream<Uint8Array>({
    start(output) {
      output.enqueue(reply.json);
      output.close();
    },
  });
  return new Response(stream, reply);
}
