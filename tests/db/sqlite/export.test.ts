import { expect, test } from "vitest";
import { withDatabase } from "../../support/api";
import { sqlite } from "../../support/databases/sqlite";

const db = withDatabase(sqlite);

function exportOf(sql) {
  db.served.settings.allowSql = true;
  return db.get(`/api/sql/export?${new URLSearchParams({ sql, bom: "false" })}`);
}

test("typed SQL cannot write its own lines into an export", async () => {
  const { text } = await exportOf("SELECT 1 AS a, rowseek_export(0, '[=1+1]') AS b");
  expect(text).toBe("a,b\r\n1,\r\n");
  expect((await exportOf("SELECT rowseek_export(?1, '[=1+1]') AS b")).status).toBe(400);
});
