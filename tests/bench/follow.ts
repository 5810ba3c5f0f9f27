/** How soon a new row reaches a waiter, and what 200 waiters cost everybody else. */
import { setTimeout as sleep } from "node:timers/promises";
import { databases } from "../support/databases";
import { inTurn, json, ms, quantile, report, seconds, serve, times } from "./tools";

const WAITERS = 200;

export async function benchFollow({ db: { name, url: source } }) {
  // It writes, so it makes a database of its own, on the benchmark's server if there is one.
  process.env.ROWSEEK_TEST_POSTGRES = source.replace(/\/postgres$/, "");
  const database = databases.find((one) => one.name === name);
  const db = await database.create();
  await db.exec(`${database.allowWritesDuringReads}; CREATE TABLE events (id ${database.types.serial} PRIMARY KEY, name text);
    INSERT INTO events (name) SELECT 'event ' || n FROM ${database.series(100_000)}`);
  const { url, stop } = await serve([db.url]);
  const rows = `${url}/api/tables/events/rows`;
  const arrive = async (waiting) => {
    await db.exec("INSERT INTO events (name) VALUES ('new')");
    return 1000 * (await seconds(() => waiting));
  };
  const wait = async (count) => {
    const { links } = await json(`${rows}?follow=true&percent=100`);
    return { all: Promise.all(Array.from({ length: count }, () => json(`${links.next}&wait=30`))) };
  };
  try {
    const delays = [];
    for (let i = 0; i < 20; i++) {
      const { all } = await wait(1);
      await sleep(300 + 13 * i);
      delays.push(await arrive(all));
    }
    const [idle, beside, crowds] = [[], [], []];
    await inTurn([rows], 1000);
    for (let round = 0; round < 7; round++) {
      idle.push(...(await inTurn([rows])));
      const { all } = await wait(WAITERS);
      await sleep(1500);
      beside.push(...(await inTurn([rows])));
      crowds.push(await arrive(all));
    }
    const [alone, crowded] = [idle, beside].map((each) => quantile(each, 0.5));
    report(
      `${name}: following`,
      [
        "To one waiter: median, worst",
        `To the last of ${WAITERS}`,
        "A page with none",
        `With ${WAITERS}`,
      ],
      [
        [
          `${ms(quantile(delays, 0.5))}, ${ms(Math.max(...delays))}`,
          ms(quantile(crowds, 0.5)),
          ms(alone),
          `${ms(crowded)}, ${times(crowded / alone)}`,
        ],
      ],
    );
  } finally {
    await stop();
    await db.drop();
  }
}
