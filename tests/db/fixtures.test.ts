import { expect, onTestFinished, test } from "vitest";
import { DRIVERS } from "@/lib/db/drivers";
import { fixtures, sqlite } from "../support/databases";

const namesOf = (list) => list.map(({ name }) => name).sort();

test("the shared tests run on every database that has a driver", () => {
  expect(namesOf(fixtures)).toEqual(namesOf(DRIVERS));
});

test.for(["isBusy", "isExportWaiting"])(
  "after %s, the test's writes to SQLite still wait for a reader's lock",
  async (probe) => {
    const db = await sqlite.create();
    onTestFinished(() => db.drop());
    const before = await db.column("PRAGMA busy_timeout");
    expect(before[0]).toBeGreaterThan(0);
    await sqlite[probe](db);
    expect(await db.column("PRAGMA busy_timeout")).toEqual(before);
  },
);
