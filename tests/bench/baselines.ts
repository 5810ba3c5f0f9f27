// A bare Next.js server, with the handlers that Rowseek is measured against.
import { PrismaPg } from "@prisma/adapter-pg";
import Database from "better-sqlite3";
import { once } from "node:events";
import { createServer } from "node:http";
import mariadb from "mariadb";
import pg from "pg";
import { keepFreedMemory } from "@/lib/cli/heap";
import { DEFAULT_SETTINGS } from "@/lib/config/settings";
import { spell } from "@/lib/db/mysql/compile/spelling";
import { openDatabase } from "@/lib/db/open";
import { SEPARATOR } from "@/lib/db/sql/packing";
import { getRows } from "@/lib/http/endpoints/rows";
import { respond } from "@/lib/http/handler";
import { walkStepOf } from "@/lib/http/request/addresses";
import { parseListRequest } from "@/lib/http/request/page-params";
import { Query } from "@/lib/http/request/query";
import { listBody, pageBody } from "@/lib/http/response/page-body";
import { pagingHeaders } from "@/lib/http/response/paging-headers";
import { jsonReply, responseOf, toResponse } from "@/lib/http/response/reply";
import { decodeCursor, encodeCursor } from "@/lib/paging/cursor";
import { middleware } from "@/lib/server/middleware";
import { importNext, loadApp } from "@/lib/server/next-app";
import { optimizeSooner } from "@/lib/server/optimizer";
import { extend } from "@/lib/shared/extend";
import { createServedDatabase } from "@/lib/tables/context/context";
import { openList } from "@/lib/tables/list/list";
import { PrismaClient } from "../../.bench/prisma/client";

const url = process.argv[2];
const database = await openDatabase(url);
const served = createServedDatabase(database, DEFAULT_SETTINGS);
const run = database.runner.run.bind(database.runner);
const pool = url.startsWith("postgres") && new pg.Pool({ connectionString: url });
const prisma = pool && new PrismaClient({ adapter: new PrismaPg(pool) });
const maria =
  url.startsWith("mysql") &&
  mariadb.createPool(
    `${url.replace("mysql", "mariadb")}?resetAfterUse=false&noControlAfterUse=true&timezone=Z`,
  );
const file = !pool && !maria && new Database(url, { readonly: true });

/** What Rowseek works out for a query string, found once: its statement, its list, and all that it sends but the rows. */
const known = new Map();
async function learn(search) {
  let statement;
  database.runner.run = (...args) => run(...(statement = args));
  const params = new URLSearchParams(search);
  const request = new Request(`http://localhost/api/tables/${params.get("table")}/rows${search}`);
  const { links, meta } = await (await respond(getRows, served, request)).json();
  database.runner.run = run;
  const list = await openList(served, statement[1].table, parseListRequest(new Query(params)));
  known.set(search, { statement, list, links, meta, headers: pagingHeaders({ links, meta }) });
  return known.get(search);
}
const pageFor = (search) => known.get(search) ?? learn(search);

/** Each row is packed with its place and a number. The first row is the cursor's own, and the last lies beyond the page. */
function rowsIn(texts) {
  const rows =
    texts.length > 1
      ? texts.map(({ packed }) => packed.slice(0, packed.indexOf(SEPARATOR)))
      : texts[0].packed.split(SEPARATOR).filter((_, i) => i % 3 === 0);
  return rows.slice(1, -1);
}

function asJson(request, texts) {
  const json = listBody('{"data":[', rowsIn(texts), "]}");
  return responseOf(jsonReply(json, { "content-type": "application/json" }), request);
}
const orderBy = [{ at: "asc" }, { id: "asc" }];

/** The replay's head start: its statement is sent as soon as the guards have passed. */
const started = new WeakMap();
const lastStatements = new Map();
function startStatement({ walk }, signal) {
  if (!lastStatements.has(walk)) return;
  const [statement, options] = lastStatements.get(walk);
  return new Promise((onSent) => started.set(signal, run(statement, extend(options, { onSent }))));
}

const HANDLERS = {
  floor: async ({ search }, request) =>
    asJson(request, await run(...(await pageFor(search)).statement)),
  /**
   * The replay does only what no cache and no guess could save: it reads one cursor while the statement runs, writes
   * two, and sends all that Rowseek does. It has this name so that the guards take it for a part of the API.
   */
  async api({ search, searchParams }, request) {
    const { statement, list, links, meta, headers } = await pageFor(search);
    if (!started.has(request.signal))
      lastStatements.set(walkStepOf(`/api${search}`).walk, statement);
    const reading = started.get(request.signal) ?? run(...statement);
    const cursor = decodeCursor(list.table, list.order, { value: searchParams.get("cursor") });
    const rows = rowsIn(await reading);
    for (const backward of [true, false])
      encodeCursor(list.table, list.order, { ...cursor, backward });
    return toResponse(jsonReply(pageBody(rows, links, meta), headers), request);
  },
  async statement({ search }, request) {
    const [statement] = (await pageFor(search)).statement;
    if (maria) return asJson(request, await maria.query((statement.spelled ??= spell(statement))));
    const { text, sql, values } = statement;
    return asJson(
      request,
      pool
        ? (await pool.query(text, values)).rows
        : (statement.prepared ??= file.prepare(sql)).all(values),
    );
  },
  async offset({ searchParams }) {
    const page = prisma.large.findMany({
      orderBy,
      skip: Number(searchParams.get("skip")),
      take: 100,
    });
    const [data, total] = await Promise.all([page, prisma.large.count()]);
    return Response.json({ data, total });
  },
  async cursor({ searchParams }) {
    const cursor = { id: Number(searchParams.get("id")) };
    return Response.json({
      data: await prisma.large.findMany({ orderBy, cursor, skip: 1, take: 100 }),
    });
  },
};
globalThis.baseline = (request) => {
  const address = new URL(request.url);
  return HANDLERS[address.pathname.slice(1)](address, request);
};

async function routerOf(dir) {
  const app = (await importNext())({ dir });
  await app.prepare();
  return app.getRequestHandler();
}

// The handlers are called as Rowseek calls its own, unless Next.js's router is asked for.
const isReplay = process.argv.includes("--guards");
const app = await (process.argv.includes("--router") ? routerOf : loadApp)(
  ".bench/next",
  isReplay ? startStatement : undefined,
);
const guards = { settings: DEFAULT_SETTINGS, cors: [], address: new URL("http://127.0.0.1") };
const server = createServer(isReplay ? middleware(app, guards) : app);
optimizeSooner();
keepFreedMemory();
await once(server.listen(0, "127.0.0.1"), "listening");
process.on("SIGINT", () => process.exit());
console.log(`The baselines are at http://127.0.0.1:${server.address().port}`);
