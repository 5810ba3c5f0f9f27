import { afterAll, beforeAll, beforeEach, expect, onTestFinished, vi } from "vitest";
import { parseOptions } from "@/lib/config/options";
import { configSchema } from "@/lib/config/schema";
import { DEFAULT_SETTINGS, settingsFrom } from "@/lib/config/settings";
import { openDatabase } from "@/lib/db/open";
import { setRuntime } from "@/lib/http/runtime";
import { checkTables } from "@/lib/tables/catalog/check-config";
import { createServedDatabase } from "@/lib/tables/context/context";
import { StretchCache } from "@/lib/tables/context/stretch-cache";

const ROUTES = Object.entries(import.meta.glob("../../app/**/route.ts")).map(([file, load]) => {
  const path = file.slice("../../app".length, -"/route.ts".length);
  const pattern = path.replace("/[[...path]]", ".*").replace(/\[\w+\]/g, "[^/]+");
  let loaded;
  return { path, pattern: new RegExp(`^${pattern}$`), load: () => (loaded ??= load()) };
});

/** Every route in the app, as its folder names it. */
export const ROUTE_PATHS = ROUTES.map(({ path }) => path);

function routeFor(pathname) {
  const found = ROUTES.filter(({ pattern }) => pattern.test(pathname));
  return found.find(({ path }) => !path.includes("...")) ?? found[0];
}

function bodyOf(text, type) {
  if (type === "application/x-ndjson")
    return text
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return text !== "" && /json/.test(type) ? JSON.parse(text) : text;
}

/** Its descriptions never expire. One that did so in the middle of a test would add to the statements that it counts. */
function servedOver(database, settings) {
  const served = createServedDatabase(database, settings);
  const set = served.described.set.bind(served.described);
  served.described.set = (name, kept) => set(name, { ...kept, expires: Infinity });
  return served;
}

/** The API's handlers over a real database, called in this process. A bare path is under /api/tables/. */
export async function openApi(url, open = openDatabase) {
  const database = await open(url);
  const served = servedOver(database, { ...DEFAULT_SETTINGS });
  const statements = [];
  const run = database.runner.run.bind(database.runner);
  database.runner.run = (statement, options) => {
    statements.push({ statement, options });
    return run(statement, options);
  };

  const snapshot = database.runner.snapshot.bind(database.runner);
  database.runner.snapshot = (options, work) =>
    snapshot(options, (inside) =>
      work((statement) => {
        statements.push({ statement, options });
        return inside(statement);
      }),
    );

  /** The response, with its body unread. */
  async function ask(path, init) {
    const address = new URL(
      /^(\/|http:)/.test(path) ? path : `/api/tables/${path}`,
      "http://rowseek.test",
    );
    const { GET } = await routeFor(address.pathname).load();
    setRuntime({ served, label: "test" });
    return GET(new Request(address, init));
  }

  async function get(path, init) {
    const response = await ask(path, init);
    const text = Buffer.from(await response.arrayBuffer()).toString();
    const body = bodyOf(text, response.headers.get("content-type"));
    return { status: response.status, headers: response.headers, text, body };
  }

  async function page(path) {
    const response = await get(path);
    expect(response.status, `${path}\n${response.text}`).toBe(200);
    return response.body;
  }

  /** Every row, by `next` from the path or by `prev` from its `last`, in the list's order. */
  async function walk(path, direction = "next", between = async () => {}) {
    const pages = [];
    let link = direction === "next" ? path : (await page(path)).links.last;
    while (link) {
      const { data, links } = await page(link);
      if (pages.push(data) > 2000) throw new Error(`The walk of ${path} does not end.`);
      link = links[direction];
      await between();
    }
    return (direction === "next" ? pages : pages.reverse()).flat();
  }

  return {
    served,
    statements,
    run,
    ask,
    get,
    page,
    walk,
    ids: async (path) => (await page(path)).data.map(({ id }) => id),
    /** The rows of a walk that must be the same in both directions. */
    async walkBothWays(path) {
      const forwards = await walk(path);
      expect(await walk(path, "prev"), `${path}, backwards`).toEqual(forwards);
      return forwards;
    },
    /** Forgets all that is cached, as a restart does. */
    restart: () => Object.assign(served, servedOver(database, served.settings)),
    close: () => database.close(),
  };
}

/** A database and its API for the tests of one `describe`. */
export function withDatabase(database, setup = "") {
  const db = {};
  beforeAll(async () => {
    Object.assign(db, await database.create());
    await db.exec(setup);
    Object.assign(db, await openApi(db.url, database.openShared));
    /** Checks a config and serves with it, as the command does. */
    db.configure = async (config) => {
      const { served } = db;
      const settings = settingsFrom(parseOptions(configSchema, config));
      settings.tables = await checkTables({ ...served, settings });
      Object.assign(served.settings, settings);
      served.described.clear();
    };
    db.oracle = async (sql) => (await db.query(sql)).map(({ id }) => id);
    db.walkIds = async (path) => (await db.walkBothWays(path)).map(({ id }) => id);
  });
  beforeEach(() => {
    if (db.served.settings.tables !== DEFAULT_SETTINGS.tables) db.served.described.clear();
    Object.assign(db.served.settings, DEFAULT_SETTINGS);
    db.served.stretches = new StretchCache();
    db.statements.length = 0;
  });
  afterAll(async () => {
    await db.close?.();
    await db.drop();
  });
  return db;
}

export function expectRefused(response, parameter) {
  expect(response.status, response.text).toBe(400);
  expect(response.headers.get("content-type")).toBe("application/problem+json");
  expect(response.body.parameter).toBe(parameter);
  expect(response.text).not.toMatch(/SELECT|\bat .*\.[jt]s/);
}

export function cursorOf(link) {
  return new URL(link).searchParams.get("cursor");
}

/** The messages that are logged as errors or warnings from now until the test ends. */
export function watchLog() {
  const messages = [];
  const spy = vi
    .spyOn(process.stderr, "write")
    .mockImplementation((line) => !!messages.push(JSON.parse(line).message));
  onTestFinished(() => spy.mockRestore());
  return messages;
}

/** Checks that an answer names a cause which will not pass, offers no retry, and is in the log. */
export async function expectLasting(api, path, cause) {
  const log = watchLog();
  const { status, headers, body } = await api.get(path);
  expect([status, headers.get("retry-after")], body.detail).toEqual([422, null]);
  expect(body.detail).toMatch(cause);
  expect(body.detail).not.toMatch(/try again/i);
  expect(log).toEqual([expect.stringMatching(cause)]);
}
