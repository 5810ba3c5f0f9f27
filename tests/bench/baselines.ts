// A bare Next.js server, with the handlers that Rowseek is measured against.
import { PrismaPg } from "@prisma/adapter-pg";
import Database from "better-sqlite3";
import { once } from "node:events";
import { createServer } from "node:http";
import mariadb from "mariadb";
import pg from "pg";
import { DEFAULT_SETTINGS } from "@/lib/config/settings";
import { spell } from "@/lib/db/mysql/compile/spelling";
import { openDatabase } from "@/lib/db/open";
import { getRows } from "@/lib/http/endpoints/rows";
import { respond } from "@/lib/http/handler";
import { responseOf } from "@/lib/http/response/reply";
import { importNext, loadApp } from "@/lib/server/next-app";
import { createServedDatabase } from "@/lib/tables/context/context";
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

/** The statement that Rowseek runs for a query string, found once. */
const statements = new Map();
async function statementFor(search) {
  if (!statements.has(search)) {
    database.runner.run = (...args) => (statements.set(search, args), run(...args));
    const table = new URLSearchParams(search).get("table");
    await respond(
      getRows,
      served,
      new Request(`http://localhost/api/tables/${table}/rows${search}`),
    );
  }
  return statements.get(search);
}

// Every other part of the text is a row's place.
const asJson = (texts) =>
  responseOf(
    Buffer.from(
      `{"data":[${texts.map(({ packed }) => packed.split("\x1e").filter((_, i) => i % 2 === 0))}]}`,
    ),
    { headers: { "content-type": "application/json" } },
  );
const orderBy = [{ at: "asc" }, { id: "asc" }];

const HANDLERS = {
  floor: async ({ search }) => asJson(await run(...(await statementFor(search)))),
  async statement({ search }) {
    const [statement] = await statementFor(search);
    if (maria) return asJson(await maria.query((statement.spelled ??= spell(statement))));
    const { text, sql, values } = statement;
    return asJson(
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
  return HANDLERS[address.pathname.slice(1)](address);
};

async function routerOf(dir) {
  const app = (await importNext())({ dir });
  await app.prepare();
  return app.getRequestHandler();
}

// The handlers are called as Rowseek calls its own, unless Next.js's router is asked for.
const server = createServer(
  await (process.argv.includes("--router") ? routerOf : loadApp)(".bench/next"),
);
await once(server.listen(0, "127.0.0.1"), "listening");
process.on("SIGINT", () => process.exit());
console.log(`The baselines are at http://127.0.0.1:${server.address().port}`);
