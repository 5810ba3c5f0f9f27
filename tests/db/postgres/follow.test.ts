import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { withDatabase } from "../../support/api";
import { postgres } from "../../support/databases/postgres";
import { followerOf } from "../../support/follower";

const partitioned = (
  name,
) => `CREATE TABLE ${name} (id serial, kind integer NOT NULL, PRIMARY KEY (id, kind)) PARTITION BY LIST (kind);
  CREATE TABLE ${name}_0 PARTITION OF ${name} FOR VALUES IN (0); CREATE TABLE ${name}_1 PARTITION OF ${name} DEFAULT`;
const db = withDatabase(
  postgres,
  `CREATE TABLE plain (id serial PRIMARY KEY, kind integer); ${partitioned("parts")};
  CREATE TABLE t (id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, kind integer); CREATE TABLE other (id serial);
  CREATE TABLE filled (id serial PRIMARY KEY, began timestamptz NOT NULL DEFAULT now(), clock timestamptz NOT NULL DEFAULT clock_timestamp(),
    random uuid DEFAULT gen_random_uuid(), cached integer GENERATED ALWAYS AS IDENTITY (CACHE 20), down integer GENERATED ALWAYS AS IDENTITY (INCREMENT -1))`,
);

async function connect() {
  const client = new pg.Client(db.url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

test.each([
  ["plain", () => "plain"],
  ["parts", (kind, direct) => (direct ? `parts_${kind}` : "parts")],
])(
  "eight writers commit to %s out of order, and a follower ends with each row once",
  async (table, targetOf) => {
    const step = fc.record({
      kind: fc.nat(1),
      direct: fc.boolean(),
      pause: fc.nat(40),
      fate: fc.nat(4),
    });
    const plans = fc.sample(fc.array(step, { minLength: 40, maxLength: 40 }), {
      seed: 1,
      numRuns: 8,
    });
    const followers = [
      followerOf(db, `${table}/rows?follow=true&limit=7`),
      followerOf(db, `${table}/rows?follow=true&limit=1000&sort=-id`, "prev"),
    ];
    await followers[0].catchUp();
    // Whether a poll meets one of the writers' late commits is up to timing. The first is sure to meet this one.
    const late = await connect();
    await late.query(`BEGIN; INSERT INTO ${table} (kind) VALUES (0)`);
    await db.exec(`INSERT INTO ${table} (kind) VALUES (0)`);
    let [writing, wasHeld] = [true, false];
    const written = Promise.all(
      plans.map(async (steps) => {
        const client = await connect();
        for (const { kind, direct, pause, fate } of steps) {
          await client.query(
            `BEGIN; INSERT INTO ${targetOf(kind, direct)} (kind) VALUES (${kind})`,
          );
          await sleep(pause);
          await client.query(fate === 2 ? "ROLLBACK" : "COMMIT");
        }
      }),
    ).finally(() => (writing = false));
    for (let polls = 1; writing; polls++) {
      for (const follower of followers) await follower.catchUp();
      wasHeld ||= followers[0].meta.held_back;
      if (polls === 1) await late.query("COMMIT");
      if (polls % 20 === 0) db.restart();
    }
    await written;
    for (const follower of followers) {
      await follower.catchUp();
      expect(follower.ids).toEqual(await db.oracle(`SELECT id FROM ${table} ORDER BY id`));
    }
    expect(wasHeld).toBe(true);
  },
);

test("rows are held back behind an open transaction on their own table, and no other", async () => {
  const [slow, elsewhere] = [await connect(), await connect()];
  await elsewhere.query("BEGIN; INSERT INTO other DEFAULT VALUES");
  await db.exec("INSERT INTO t (kind) VALUES (0)");
  const follower = followerOf(db, "t/rows?follow=true");
  const poll = async () => [await follower.catchUp(), follower.meta.held_back];
  expect(await poll()).toEqual([[1], false]);
  await slow.query("BEGIN; INSERT INTO t (kind) VALUES (0)");
  expect(await poll()).toEqual([[], false]);
  await db.exec("INSERT INTO t (kind) VALUES (0)");
  expect(await poll()).toEqual([[], true]);
  expect((await db.page("t/rows?follow=true&filter[kind]=5")).meta.held_back).toBe(false);
  expect(await db.ids("t/rows")).toEqual([1, 3]);
  db.restart();
  expect(await poll()).toEqual([[], true]);
  const waiting = db.ids(`${follower.link}&wait=20`);
  await expect.poll(() => db.served.watches.waiters).toBe(1);
  await slow.query("COMMIT");
  expect(await waiting).toEqual([2, 3]);

  // After a TRUNCATE, the old horizon says nothing of the new rows.
  await db.exec("TRUNCATE t RESTART IDENTITY");
  await slow.query("BEGIN; INSERT INTO t (kind) VALUES (0)");
  await db.exec("INSERT INTO t (kind) VALUES (0)");
  expect(await db.page("t/rows?follow=true")).toMatchObject({
    data: [],
    meta: { held_back: true },
  });
});

test.each([
  ["filled/rows?sort=id", /^$/],
  ["filled/rows?sort=clock", /^$/],
  ["t/rows?", /^$/],
  ["parts/rows?", /^$/],
  ["filled/rows?sort=began", /when a transaction or statement began/],
  ["filled/rows?sort=random", /no sequence/],
  ["filled/rows?sort=cached", /20 ids at once/],
  ["filled/rows?sort=down", /count down/],
  ["other/rows?", /wherever there is room/],
])("%s warns of %s", async (path, warning) => {
  expect((await db.page(`${path}&follow=true`)).meta.follow_warning ?? "").toMatch(warning);
});

test("every statement is marked for the primary", async () => {
  await db.page("plain/rows?follow=true&sort=kind&filter[id][ne]=1");
  expect(db.statements.some(({ options }) => options.queue)).toBe(true);
  expect(db.statements.filter(({ options }) => !options.onPrimary)).toEqual([]);
});
