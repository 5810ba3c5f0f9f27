import { describe, expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { postgres } from "../../support/databases";

describe("hidden columns and tables", () => {
  const db = withDatabase(
    postgres,
    `CREATE TABLE logs (id integer, secret text) PARTITION BY LIST (id);
    CREATE TABLE logs_1 PARTITION OF logs DEFAULT; INSERT INTO logs VALUES (1, 'zebra');
    CREATE VIEW broken AS SELECT secret::integer AS id, secret FROM logs`,
  );

  test("a partition does not show what its parent hides, and cannot be hidden alone", async () => {
    await db.configure({ tables: { logs: { hiddenColumns: ["secret"] } } });
    expect((await db.get("logs_1/rows")).status).toBe(404);
    await expect(db.configure({ tables: { logs_1: { hidden: true } } })).rejects.toThrow(
      /also show in logs/,
    );
  });

  test("the database's errors do not quote a hidden value", async () => {
    await db.configure({ tables: { broken: { hiddenColumns: ["secret"] } } });
    expect(await db.get("broken/rows")).toMatchObject({
      status: 422,
      text: expect.not.stringContaining("zebra"),
    });
  });
});
