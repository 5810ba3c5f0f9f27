import { once } from "node:events";
import { connect, createServer } from "node:net";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { sql } from "@/lib/db/sql/fragments";
import { openApi, withDatabase } from "../../support/api";
import { postgres } from "../../support/databases";

const db = withDatabase(
  postgres,
  `CREATE TABLE items (id integer PRIMARY KEY); INSERT INTO items VALUES (1), (2);
   CREATE SEQUENCE tickets`,
);
const sessions = (api) => api.served.database.runner.supervisor.running.size;

test("a page takes one round trip", async () => {
  const server = new URL(db.url);
  // Once this is set, the server hears nothing until the page's statement has come too.
  let held = null;
  const clients = [];
  const relay = createServer((client) => {
    const onward = connect(server.port, server.hostname).on("error", () => client.destroy());
    onward.pipe(client).on("error", () => onward.destroy());
    client.on("close", () => onward.destroy());
    clients.push(client);
    client.on("data", (bytes) => {
      held?.push(bytes);
      if (held && !bytes.includes("AS packed")) return;
      onward.write(Buffer.concat(held ?? [bytes]));
      held = null;
    });
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const api = await openApi(db.url.replace(server.host, `127.0.0.1:${relay.address().port}`));
  onTestFinished(async () => {
    for (const client of clients) client.destroy();
    relay.close();
    await api.close();
  });
  await api.page("items/rows");
  await expect.poll(() => sessions(api)).toBe(0);

  held = [];
  api.served.settings.queryTimeoutMs = 3000;
  expect(await api.ids("items/rows")).toEqual([1, 2]);
});

test("a pipelined statement cannot write, even if its transaction fails to begin", async () => {
  await db.page("items/rows");
  const { options } = db.statements.at(-1);
  const write = sql`SELECT nextval('tickets')::text AS ticket`;
  await expect(db.run(write, options)).rejects.toThrow(/read-only/);

  const { query } = pg.Client.prototype;
  const spy = vi.spyOn(pg.Client.prototype, "query").mockImplementation(function (
    request,
    ...rest
  ) {
    return query.call(this, request.text?.startsWith("BEGIN") ? "SELECT 1 / 0" : request, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  await expect(db.run(write, options)).rejects.toThrow(/division by zero/);
  await expect.poll(() => sessions(db)).toBe(0);
  expect(spy.mock.calls.some(([{ text }]) => text?.includes("nextval"))).toBe(true);
  expect(await db.column("SELECT is_called FROM tickets")).toEqual([false]);
});

test("a transaction ends only after its page has been answered", async () => {
  await db.page("items/rows");
  await expect.poll(() => sessions(db)).toBe(0);
  const sent = vi.spyOn(pg.Client.prototype, "query");
  onTestFinished(() => sent.mockRestore());
  const rollbacks = () => sent.mock.calls.filter(([text]) => text === "ROLLBACK");
  expect((await db.ask("items/rows")).status).toBe(200);
  expect(rollbacks()).toHaveLength(0);
  await expect.poll(rollbacks).toHaveLength(1);
});
