import { once } from "node:events";
import { createServer, get } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { jsonReply, toResponse } from "@/lib/http/response/reply";
import { callHandler } from "@/lib/server/call-handler";

test("JSON that is sent at once has the status, headers and body of its Response", async () => {
  const reply = { ...jsonReply('{"name":"é"}', { "X-Total": "7" }), status: 422 };
  const handler = (request) => toResponse(reply, request);
  const server = createServer((from, to) =>
    callHandler(handler, from, to.setHeader("vary", "Origin")),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/`;

  const [sent] = await once(get(url), "response");
  const response = await handler(new Request(url));
  expect([sent.statusCode, await text(sent)]).toEqual([response.status, await response.text()]);
  const headers = { ...Object.fromEntries(response.headers), vary: "Origin, Accept" };
  expect(sent.headers).toMatchObject({ ...headers, "content-length": "13" });
  // A script may look for a header with grep.
  expect(sent.rawHeaders).toContain("x-total");
});
