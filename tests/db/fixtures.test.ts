import { expect, test } from "vitest";
import { DRIVERS } from "@/lib/db/drivers";
import { fixtures } from "../support/databases";

const namesOf = (list) => list.map(({ name }) => name).sort();

test("the shared tests run on every database that has a driver", () => {
  expect(namesOf(fixtures)).toEqual(namesOf(DRIVERS));
});
