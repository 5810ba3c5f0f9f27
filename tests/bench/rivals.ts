import { deepStrictEqual } from "node:assert";
import { spawn } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../support/ports";
import { SIZES, WIDTHS } from "./data";
import { linkAt } from "./pages";
import { plotDepth } from "./plot";
import { inTurn, json, medians, ms, report, run, seconds, serve, times, whole } from "./tools";

/** Starts one server of baselines for each list of flags. */
async function withBaselines(db, flags, work) {
  const servers = await Promise.all(
    flags.map((own) => serve([db.url, ...own], [process.execPath, ".bench/baselines.js"])),
  );
  await work(...servers.map(({ url }) => url)).finally(() =>
    Promise.all(servers.map(({ stop }) => stop())),
  );
}

/** Each has a process of its own. One that answered twice a turn would have warmer caches than Rowseek's. */
const FLOORS = [
  { title: "Replay", path: "api", flags: ["--guards"] },
  { title: "Bare handler", path: "floor", flags: [] },
  { title: "Bare statement", path: "statement", flags: [] },
  { title: "Handler, routed", path: "floor", flags: ["--router"] },
  { title: "Statement, routed", path: "statement", flags: ["--router"] },
];

export function benchFloor({ db, url }) {
  const flags = FLOORS.map((floor) => floor.flags);
  return withBaselines(db, flags, async (...servers) => {
    const rows = [];
    for (const [table, width] of Object.entries(WIDTHS)) {
      const deep = new URL(await linkAt(url, table, "sort=at", 0.9)).search;
      for (const limit of [100, 1000]) {
        const search = `${deep}&limit=${limit}`;
        const tasks = [
          `${url}/api/tables/${table}/rows${search}`,
          ...servers.map((bare, i) => `${bare}/${FLOORS[i].path}${search}&table=${table}`),
        ];
        const { data } = await json(tasks[0]);
        for (const task of tasks)
          deepStrictEqual((await json(task)).data, data, `${task} gives other rows.`);
        // Until the code is compiled, this would measure the compiler.
        await inTurn(tasks, 200_000 / limit);
        const [own, ...others] = await inTurn(tasks, 500);
        rows.push([
          width,
          whole(limit),
          ms(own),
          ...others.map((time) => `${ms(time)}, ${times(own / time)}`),
        ]);
      }
    }
    const head = FLOORS.map(({ title }) => title);
    report(`${db.name}: the floor`, ["Table", "Rows", "Rowseek", ...head], rows);
  });
}

export function benchPrisma({ db, url, plot }) {
  return withBaselines(db, [["--router"]], async (bare) => {
    const points = [];
    // Until the code is compiled, this would measure the compiler.
    await inTurn([`${url}/api/tables/large/rows?sort=at`], 3000);
    for (const share of [0, 0.1, 0.3, 0.5, 0.7, 0.9]) {
      const link =
        share === 0
          ? `${url}/api/tables/large/rows?sort=at`
          : await linkAt(url, "large", "sort=at", share);
      const { id } = (await json(link)).data[0];
      const [offset, cursor] = await inTurn(
        [`${bare}/offset?skip=${Math.round(share * SIZES.large)}`, `${bare}/cursor?id=${id}`],
        3,
      );
      points.push({ share, own: (await inTurn([link]))[0], offset, cursor });
    }
    const { own, offset, cursor } = points.at(-1);
    report(
      "Prisma's own paging, 90% deep",
      ["Rowseek", "`skip`, `take` and `count`", "`cursor`"],
      [[ms(own), `${ms(offset)}, ${times(offset / own)}`, `${ms(cursor)}, ${times(cursor / own)}`]],
    );
    if (plot) writeFileSync(plot, plotDepth(points));
  });
}

/** Follows `next` to the end, parsing every page, and gives the rows a second. */
export async function crawl(url, table) {
  return rateOf(table, async (link = `${url}/api/tables/${table}/rows?limit=1000`) => {
    const { data, links } = await json(link);
    return [data.length, links.next];
  });
}

async function rateOf(table, read) {
  let rows = 0;
  const time = await seconds(async () => {
    for (let next, found; next !== null; rows += found) [found, next] = await read(next);
  });
  if (rows !== SIZES[table]) throw new Error(`The crawl gave ${rows} rows.`);
  return rows / time;
}

export async function benchPostGraphile({ db, url }) {
  const program = ".bench/postgraphile/node_modules/postgraphile/cli.js";
  if (!existsSync(program))
    await run([
      "npm",
      "install",
      "--prefix",
      ".bench/postgraphile",
      "--ignore-scripts",
      "postgraphile@4",
    ]);
  const port = await freePort();
  const flags = [
    "--connection",
    db.url,
    "--host",
    "127.0.0.1",
    "--port",
    port,
    "--disable-query-log",
    "--disable-graphiql",
  ];
  const child = spawn(process.execPath, [program, ...flags], {
    stdio: "ignore",
    env: { ...process.env, NODE_ENV: "production", GRAPHILE_TURBO: "1" },
  });
  const query = `query ($after: Cursor) { allSmalls(first: 1000, after: $after) {
    nodes { id ownerId at status kind amount title url } pageInfo { hasNextPage endCursor } } }`;
  const read = async (after) => {
    const { nodes, pageInfo } = (
      await json(`http://127.0.0.1:${port}/graphql`, { body: { query, variables: { after } } })
    ).data.allSmalls;
    return [nodes.length, pageInfo.hasNextPage ? pageInfo.endCursor : null];
  };
  try {
    for (let tries = 0; tries < 100 && !(await read().catch(() => null)); tries++) await sleep(200);
    const [own, rival] = await medians([() => crawl(url, "small"), () => rateOf("small", read)]);
    report(
      "A crawl of a million rows, in rows a second",
      ["Rowseek", "PostGraphile 4", "Ratio"],
      [[whole(own), whole(rival), times(own / rival)]],
    );
  } finally {
    child.kill();
  }
}
