// A bare Next.js server, with the handlers that Rowseek is measured against.
import { PrismaPg } from "@prisma/adapter-pg";
import Database from "better-sqlite3";
import { once } from "node:events";
import { createServer } from "node:http";
import pg from "pg";
import { PrismaClient } from "../../.bench/prisma/client";
import { DEFAULT_SETTINGS } from "../../lib/config/settings";
import { driverFor } from "../../lib/db/open";
import { respond } from "../../lib/http/handler";
import { getRows } from "../../lib/http/rows";
import { importNext } from "../../lib/server/next-app";
import { createSource } from "../../lib/tables/source";

const url = process.argv[2];
const database = await (await driverFor(url)).open(url);
const source = createSource(database, DEFAULT_SETTINGS);
const run = database.runner.run.bind(database.runner);
const pool = url.startsWith("postgres") && new pg.Pool({ connectionString: url });
const prisma = pool && new PrismaClient({ adapter: new PrismaPg(pool) });
const file = !pool && new Database(url, { readonly: true });

/** The statement that Rowseek runs for a query string, found once. */
const statements = new Map();
async function statementFor(search) {
  if (!statements.has(search)) {
    database.runner.run = (...args) => (statements.set(search, args), run(...args));
    await respond(getRows, source, new Request(`http://localhost/api/tables/large/rows${search}`));
  }
  return statements.get(search);
}

// Every other part of the text is a row's place.
const asJson = ([{ packed }]) =>
  new Response(`{"data":[${packed.split("\x1e").filter((_, i) => i % 2 === 0)}]}`, {
    headers: { "content-type": "application/json" },
  });
const orderBy = [{ at: "asc" }, { id: "asc" }];

const HANDLERS = {
  floor: async ({ search }) => asJson(await run(...(await statementFor(search)))),
  async statement({ search }) {
    const [{ text, sql, values }] = await statementFor(search);
    return asJson(pool ? (await pool.query(text, values)).rows : file.prepare(sql).all(values));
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
  return HANDLERS[address.pathname.slice(1)](address);
};

const app = (await importNext())({ dir: ".bench/next" });
await app.prepare();
const server = createServer(app.getRequestHandler());
await once(server.listen(0, "127.0.0.1"), "listening");
process.on("SIGINT", () => process.exit());
console.log(`The baselines are at http://127.0.0.1:${server.address().port}`);
