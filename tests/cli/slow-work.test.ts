import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { startServer } from "../support/command";
import { databases } from "../support/databases";
import { slowSchema } from "../support/slow";

describe.each(databases)("slow work on $name, through the real server", (database) => {
  let db, server;
  const open = [];
  const busy = () => database.isBusy(db);

  /** A request whose status is known once it is answered, and which can be abandoned. */
  function ask(path) {
    const leaving = new AbortController();
    const request = { leave: () => leaving.abort() };
    request.answered = fetch(`${server.url}/api/tables/${path}`, { signal: leaving.signal }).then(
      (response) => Object.assign(request, { status: response.status, response }),
      () => {},
    );
    open.push(request);
    return request;
  }
  const withStatus = (requests, status) => requests.filter((request) => request.status === status);
  const many = (length, path) => Array.from({ length }, (_, i) => ask(path(i)));

  beforeAll(async () => {
    db = await database.create();
    await db.exec(`${slowSchema(database)}; CREATE VIEW quick_view AS SELECT * FROM quick`);
    server = await startServer([db.url], { config: { queryTimeoutMs: 300_000 } });
    await server.json("/api/tables/endless");
  });
  afterEach(async () => {
    for (const request of open.splice(0)) request.leave();
    await expect.poll(busy).toBe(false);
  });
  afterAll(async () => {
    expect((await server.stop()).stderr).toBe("");
    await db.drop();
  });

  async function expectPagesServed() {
    for (const path of ["quick/rows", "quick/rows?filter[id][ne]=5", "quick_view/rows"]) {
      expect((await server.json(`/api/tables/${path}`)).data).toEqual([{ id: 1 }]);
    }
  }

  test.each(["count", "landmarks", "facets?column=id", "rows", "sample", "export"])(
    "an abandoned %s stops in the database",
    async (route) => {
      const request = ask(`endless/${route}`);
      await expect.poll(busy).toBe(true);
      request.leave();
      await expect.poll(busy).toBe(false);
      await expectPagesServed();
    },
  );

  test("identical counts run once, and stop only when the last client leaves", async () => {
    const [last, ...others] = many(50, () => "endless/count");
    await expect.poll(busy).toBe(true);
    // Fifty counts of their own would have filled the lane and its queue.
    expect((await server.json("/api/tables/quick/count")).data.count).toBe(1);
    expect(withStatus(others, 503)).toEqual([]);
    for (const request of others) request.leave();
    await expectPagesServed();
    expect([await busy(), last.status]).toEqual([true, undefined]);
    last.leave();
    await expect.poll(busy).toBe(false);
  });

  test("two counts run, 32 wait, the rest get a 503, and pages wait for none of them", async () => {
    const counts = many(40, (i) => `endless/count?filter[id][lt]=${i + 5}`);
    await expect.poll(() => withStatus(counts, 503).length).toBe(6);
    expect(withStatus(counts, 503)[0].response.headers.get("retry-after")).toBe("1");
    await expectPagesServed();
    expect(withStatus(counts, undefined)).toHaveLength(34);
    if (database.countBusy) await expect.poll(() => database.countBusy(db)).toBe(2);
  });

  test("a queued count runs when those before it are abandoned", async () => {
    const slow = many(40, (i) => `endless/count?filter[id][lt]=${i + 5}`);
    await expect.poll(() => withStatus(slow, 503).length).toBe(6);
    for (const request of slow) request.leave();
    await expect
      .poll(async () => (await server.json("/api/tables/quick/count")).data?.count)
      .toBe(1);
  });

  test("while slow scans fill their lane, quick pages pass them, indexed or not", async () => {
    const scans = many(4, (i) => `endless/rows?limit=${i + 1}`);
    await expect.poll(busy).toBe(true);
    await expectPagesServed();
    expect(withStatus(scans, undefined)).toHaveLength(4);
  });
});
