import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startServer } from "../support/command";
import { databases } from "../support/databases";

describe.each(databases)("a download from $name, through the real server", (database) => {
  let db, server;
  beforeAll(async () => {
    db = await database.create();
    await db.exec(
      `CREATE TABLE many AS SELECT n AS id, '${"x".repeat(300)}' AS pad FROM ${database.series(300_000)}`,
    );
    server = await startServer([db.url]);
  });
  afterAll(async () => {
    await server.stop();
    await db.drop();
  });

  test.each(["csv", "ndjson"])(
    "as %s visibly fails when the database goes away",
    async (format) => {
      server.output.stderr = "";
      const response = await fetch(`${server.url}/api/tables/many/export?format=${format}`);
      const reader = response.body.getReader();
      expect((await reader.read()).value.length).toBeGreaterThan(0);
      await database.cutExport(db, server.child.pid);
      const rest = async () => {
        while (!(await reader.read()).done);
      };
      await expect(rest()).rejects.toThrow("terminated");
      await expect
        .poll(async () => (await server.json("/api/tables/many/rows")).data?.length)
        .toBe(100);
      // A page that was asked for meanwhile may have failed too.
      const logged = server.output.stderr.trim().split("\n");
      expect(logged.map((line) => JSON.parse(line))).toContainEqual(
        expect.objectContaining({ level: "error", message: expect.stringContaining("broke off") }),
      );
    },
  );
});
