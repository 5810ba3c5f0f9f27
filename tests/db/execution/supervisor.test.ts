import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Statements } from "@/lib/db/mysql/connection/statements";
import { sql } from "@/lib/db/sql/fragments";
import { withDatabase } from "../../support/api";
import { databases, mysql, sqlite } from "../../support/databases";
import { slowSchema } from "../../support/slow";

const servers = databases.filter((database) => database !== sqlite);

describe.each(servers)(
  "a statement that starts while its session is set up, on $name",
  (database) => {
    const db = withDatabase(database, slowSchema(database));
    const runner = () => db.served.database.runner;
    const sessions = () => runner().supervisor.running.size;
    const busy = () => database.isBusy(db);
    const endless = sql`SELECT * FROM endless`;

    /** The options that a page of a small table runs with, but with time to spare. */
    async function pageOptions() {
      await db.page("quick/rows");
      await expect.poll(sessions).toBe(0);
      return { ...db.statements.at(-1).options, timeoutMs: 600_000 };
    }

    test("gives no rows, and does not go on, if the table has changed", async () => {
      const options = await pageOptions();
      const table = { ...options.table, version: "an earlier one" };
      for (const statement of [sql`SELECT id FROM quick`, sql`SELECT absent FROM quick`, endless])
        await expect(db.run(statement, { ...options, table })).rejects.toMatchObject({
          kind: "stale",
        });
      await expect.poll(sessions).toBe(0);
      expect(await busy()).toBe(false);
    });

    test("stops when its caller leaves", async () => {
      const leaving = new AbortController();
      const rows = db.run(endless, { ...(await pageOptions()), signal: leaving.signal });
      await expect.poll(busy).toBe(true);
      leaving.abort();
      await expect(rows).rejects.toMatchObject({ kind: "aborted" });
      await expect.poll(busy).toBe(false);
    });

    test("stops when its time is up", async () => {
      const rows = db.run(endless, { ...(await pageOptions()), timeoutMs: 200 });
      await expect(rows).rejects.toMatchObject({ kind: "timeout" });
      await expect.poll(busy).toBe(false);
    });

    test("has its page answered before the session ends", async () => {
      await pageOptions();
      expect((await db.ask("quick/rows")).status).toBe(200);
      expect(sessions()).toBe(1);
      await expect.poll(sessions).toBe(0);
    });

    test.runIf(database === mysql).each(["DROP INDEX by_kind", "DROP COLUMN note"])(
      "is tried again after a %s between the version and the statement",
      async (change) => {
        await db.exec(`DROP TABLE IF EXISTS racing;
          CREATE TABLE racing (id integer PRIMARY KEY, kind integer NOT NULL, note integer, INDEX by_kind (kind, id));
          INSERT INTO racing VALUES (1, 9, 0), (2, 8, 0)`);
        await db.page("racing/rows?sort=kind");
        const { readVersion } = Statements.prototype;
        const spy = vi.spyOn(Statements.prototype, "readVersion");
        onTestFinished(() => spy.mockRestore());
        spy.mockImplementationOnce(async function (send) {
          const version = await readVersion.call(this, send);
          await db.exec(`ALTER TABLE racing ${change}`);
          return version;
        });
        expect(await db.ids("racing/rows?sort=kind")).toEqual([2, 1]);
      },
    );

    test.runIf(database === mysql)("is not sent until the last command is answered", async () => {
      const { connections } = runner();
      await pageOptions();
      const connection = await connections.acquire();
      connections.release(connection, false);
      const query = connection.query.bind(connection);
      const events = [];
      const spy = vi.spyOn(connection, "query").mockImplementation((request) => {
        events.push("sent");
        return query(request).finally(() => events.push("answered"));
      });
      onTestFinished(() => spy.mockRestore());
      await db.page("quick/rows");
      expect(events).toEqual(["sent", "answered", "sent", "answered"]);
    });
  },
);
