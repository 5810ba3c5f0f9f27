import { expect, test } from "vitest";
import { respond } from "@/lib/http/handler";
import { watchLog, withDatabase } from "../support/api";
import { sqlite } from "../support/databases";

const db = withDatabase(sqlite);

test("an unexpected error is a 500 whose cause is only in the log", async () => {
  const log = watchLog();
  const failing = () => Promise.reject(new TypeError("zebra"));
  const response = await respond(failing, db.served, new Request("http://rowseek.test/api/tables"));
  expect([response.status, await response.text()]).toEqual([
    500,
    expect.not.stringContaining("zebra"),
  ]);
  expect(log).toEqual([expect.stringContaining("TypeError: zebra")]);
});
