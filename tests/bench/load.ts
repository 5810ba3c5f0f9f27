import { setTimeout as sleep } from "node:timers/promises";
import { SIZES, WIDTHS } from "./data";
import { linkAt } from "./pages";
import { crawl } from "./rivals";
import {
  drain,
  medians,
  ms,
  quantile,
  report,
  run,
  seconds,
  send,
  times,
  watching,
  whole,
} from "./tools";

/** Asks again and again for so many seconds. Gives each answer's milliseconds, and the number of errors. */
export async function hammer(link, duration, connections = 1) {
  const [all, end] = [[], performance.now() + duration * 1000];
  let errors = 0;
  const client = async () => {
    while (performance.now() < end)
      all.push(1000 * (await seconds(() => drain(link).catch(() => errors++))));
  };
  await Promise.all(Array.from({ length: connections }, client));
  return { all, errors };
}

export async function benchLoad({ db, url }) {
  const link = await linkAt(url, "large", "sort=at", 0.9);
  await hammer(link, 3);
  const idle = quantile((await hammer(link, 10)).all, 0.95);
  const stop = new AbortController();
  let failed = 0;
  // Each has a filter of its own, since identical counts would run as one.
  const counts = Array.from({ length: 8 }, async (_, i) => {
    while (!stop.signal.aborted)
      await send(`${url}/api/tables/large/count?filter[amount][gt]=${i}`, {
        signal: stop.signal,
      }).catch(() => stop.signal.aborted || failed++);
  });
  await sleep(500);
  const busy = await hammer(link, 15);
  stop.abort();
  await Promise.all(counts);
  await sleep(1000);
  const crowd = await hammer(link, 60, 64);
  const during = quantile(busy.all, 0.95);
  report(
    `${db.name}: under load`,
    ["Page p95, idle", "Beside eight counts", "64 connections", "Their p99", "Errors"],
    [
      [
        ms(idle),
        `${ms(during)}, ${times(during / idle)}`,
        `${whole(crowd.all.length / 60)} pages a second`,
        ms(quantile(crowd.all, 0.99)),
        failed + busy.errors + crowd.errors,
      ],
    ],
  );
}

export async function benchWhole({ db, url, pid }) {
  const exported = (format) => () => drain(`${url}/api/tables/large/export?format=${format}`);
  const works = {
    Crawl: () => crawl(url, "large"),
    "CSV export": exported("csv"),
    "NDJSON export": exported("ndjson"),
  };
  const rows = [];
  for (const [name, work] of Object.entries(works)) {
    const { seconds: time, samples } = await watching(pid, work);
    const halves = [samples.slice(0, samples.length / 2), samples.slice(samples.length / 2)];
    rows.push([
      name,
      `${time.toFixed(1)} s`,
      whole(SIZES.large / time),
      halves.map((half) => `${whole(Math.max(...half))} MB`).join(", "),
    ]);
  }
  report(
    `${db.name}: all 10 million rows`,
    ["Work", "Time", "Rows a second", "Peak memory in each half"],
    rows,
  );
}

/** Each database's own tool, writing the same rows as CSV. */
const SHELLS = {
  SQLite: (url, select) => ["sqlite3", "-readonly", "-csv", url, select],
  PostgreSQL: (url, select) => ["psql", url, "-c", `\\copy (${select}) TO STDOUT CSV`],
};

export async function benchExport({ db, url }) {
  const rows = [];
  for (const [table, width] of Object.entries(WIDTHS)) {
    const shell = SHELLS[db.name](db.url, `SELECT * FROM ${table} ORDER BY id`);
    const [own, their] = await medians([
      () => seconds(() => drain(`${url}/api/tables/${table}/export?format=csv`)),
      async () => (await run(shell)).seconds,
    ]);
    rows.push([
      `${whole(SIZES[table])} rows, ${width}`,
      `${own.toFixed(1)} s`,
      `${their.toFixed(1)} s`,
      times(own / their),
    ]);
  }
  report(`${db.name}: CSV export`, ["Table", "Rowseek", "The shell", "Ratio"], rows);
}
