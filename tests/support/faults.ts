// Helpers for the tests in which something goes wrong during a walk through the real server.
import { expect, onTestFinished } from "vitest";
import { serve } from "./served";

/** SQL for a table `t` of 30 rows. */
export const table = (database) =>
  `CREATE TABLE t (id integer PRIMARY KEY, a text, b text); INSERT INTO t (id) SELECT n FROM ${database.series(30)}`;
export const ROWS = "/api/tables/t/rows?limit=10";
export const statusOf = async (url) => (await fetch(url)).status;

/** Checks that the answer is a 503 that invites a retry, and that its detail matches `words`. */
export async function expectAway(link, words) {
  const response = await fetch(link);
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "1"]);
  expect((await response.json()).detail).toMatch(words);
}

/** Serves a new database with `t` in it until the test ends. `next` is the link to the second page. */
export async function served(database, sql = "") {
  const db = await database.create();
  onTestFinished(() => db.drop());
  await db.exec(`${table(database)}; ${sql}`);
  const server = await serve([db.url]);
  return { db, server, next: (await server.json(ROWS)).links.next };
}
