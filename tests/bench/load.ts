import { setTimeout as sleep } from "node:timers/promises";
import { SIZES } from "./data";
import { linkAt } from "./pages";
import { crawl } from "./rivals";
import { drain, ms, quantile, report, run, seconds, send, times, watching, whole } from "./tools";

/** Asks again and again for so many seconds. Gives each answer's milliseconds, and the number of errors. */
async function hammer(link, duration, connections = 1) {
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

const COPY = "\\copy (SELECT * FROM large ORDER BY id) TO STDOUT CSV";

export async function benchWhole({ db, url, pid }) {
  const row = (what, { seconds: time, samples }) => {
    const halves = [samples.slice(0, samples.length / 2), samples.slice(samples.length / 2)];
    return [
      what,
      `${time.toFixed(1)} s`,
      whole(SIZES.large / time),
      halves.map((half) => `${whole(Math.max(...half))} MB`).join(", "),
    ];
  };
  const rows = [row("Crawl", await watching(pid, () => crawl(url, "large")))];
  const exported = (format) =>
    watching(pid, () => drain(`${url}/api/tables/large/export?format=${format}`));
  const psql = db.name === "PostgreSQL" && ["psql", db.url, "-c", COPY];
  const [csvs, copies] = [[], []];
  // A ratio of two single runs would mostly measure the machine's mood.
  for (let round = 0; round < (psql ? 3 : 1); round++) {
    csvs.push(await exported("csv"));
    if (psql) copies.push((await run(psql)).seconds);
  }
  const csv = csvs.toSorted((a, b) => a.seconds - b.seconds)[csvs.length >> 1];
  rows.push(row("CSV export", csv), row("NDJSON export", await exported("ndjson")));
  if (psql) {
    const time = quantile(copies, 0.5);
    rows.push([
      "psql's `\\copy`",
      `${time.toFixed(1)} s`,
      `${whole(SIZES.large / time)}; the CSV export has ${times(time / csv.seconds)}`,
      "",
    ]);
  }
  report(
    `${db.name}: all 10 million rows`,
    ["Work", "Time", "Rows a second", "Peak memory in each half"],
    rows,
  );
}
