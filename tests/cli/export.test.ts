import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { startServer } from "../support/command";
import { engines, postgres } from "../support/engines";

describe.each(engines)("a download from $name, through the real server", (engine) => {
  test.each(["csv", "ndjson"])(
    "as %s visibly fails when the database goes away",
    async (format) => {
      const db = await engine.create();
      await db.exec(
        `CREATE TABLE many AS SELECT n AS id, '${"x".repeat(300)}' AS pad FROM ${engine.series(300_000)}`,
      );
      const server = await startServer([db.url]);
      try {
        const response = await fetch(`${server.url}/api/tables/many/export?format=${format}`);
        const reader = response.body.getReader();
        expect((await reader.read()).value.length).toBeGreaterThan(0);
        if (engine === postgres)
          await db.exec(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE '%; COPY%' AND pid <> pg_backend_pid()",
          );
        else execFileSync("pkill", ["-KILL", "-P", String(server.child.pid)]);
        const rest = async () => {
          while (!(await reader.read()).done);
        };
        await expect(rest()).rejects.toThrow("terminated");
        await expect
          .poll(async () => (await server.json("/api/tables/many/rows")).data?.length)
          .toBe(100);
        expect(JSON.parse(server.output.stderr)).toMatchObject({
          level: "error",
          message: expect.stringContaining("broke off"),
        });
      } finally {
        await server.stop();
        await db.drop();
      }
    },
  );
});
