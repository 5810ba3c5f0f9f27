import { once } from "node:events";
import { createServer } from "node:http";
import { vi } from "vitest";
import { EarlySeeks } from "@/lib/db/execution/early-seeks";
import { getRows } from "@/lib/http/endpoints/rows";
import { respond } from "@/lib/http/handler";
import { callHandler } from "@/lib/server/call-handler";

/**
 * Reads a page over HTTP, with the head start that the command gives it. Returns how many statements had started when
 * the handler was called, and how many were wasted.
 */
export async function readWithHeadStart(db, link) {
  const started = vi.spyOn(db.served.database.runner, "run");
  const needed = vi.spyOn(EarlySeeks.prototype, "run");
  let beforeHandler;
  const handler = (request) => {
    beforeHandler = started.mock.calls.length;
    return respond(getRows, db.served, request);
  };
  const headStart = (step, signal) => db.served.database.expectAsBefore(step, signal);
  const server = createServer((from, to) =>
    callHandler(handler, from, to, headStart).catch(() => to.destroy()),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const response = await fetch(`http://127.0.0.1:${server.address().port}/api/tables/${link}`);
  const { data, links } = await response.json();
  const wasted = started.mock.calls.length - needed.mock.calls.length;
  for (const spy of [started, needed]) spy.mockRestore();
  server.close().closeAllConnections();
  const [prev, next, last] = ["prev", "next", "last"].map(
    (rel) => links?.[rel]?.split("/api/tables/")[1],
  );
  const ids = data?.map(({ id }) => id);
  return { status: response.status, data, ids, prev, next, last, beforeHandler, wasted };
}
