import { expect, test as base } from "@playwright/test";
import { startServer } from "../support/command";
import { databases } from "../support/databases";
import { slowSchema } from "../support/slow";
import { findChromium } from "./chromium";
import { retryOnlyAfterStall } from "./stalls";

const schema = (database) => `
  CREATE TABLE items (id integer PRIMARY KEY, name text, score integer);
  INSERT INTO items SELECT n, 'item ' || n, CASE WHEN n % 10 > 0 THEN n % 100 END FROM ${database.series(12_345)};
  CREATE TABLE "o'k/q]1" (id bigint PRIMARY KEY, "x""y" text);
  INSERT INTO "o'k/q]1" VALUES (9007199254740993, '<img src=x onerror="document.title=1">'), (9007199254740994, ''), (9007199254740995, NULL);
  CREATE TABLE huge (id integer PRIMARY KEY);
  INSERT INTO huge SELECT n FROM ${database.series(2_000_000)};
  CREATE TABLE notes (id integer PRIMARY KEY, item integer REFERENCES items, body text, at ${database.types.instant}, done boolean,
    doc ${database.types.json}, data ${database.types.bytes});
  INSERT INTO notes VALUES
    (1, 800, 'https://docs.example/a', '2030-03-05T10:00:00.123456Z', true, '{"n": 9007199254740993}', ${database.bytes("00ff")}),
    (2, 800, 'javascript:alert(1)', '2030-03-20T10:00:00Z', false, NULL, NULL),
    (3, 5, '${"long ".repeat(10_000)}end', '2032-07-01T00:00:00Z', false, NULL, NULL);
  CREATE TABLE wide (${Array.from({ length: 300 }, (_, i) => `c${i} integer DEFAULT ${i}`)});
  INSERT INTO wide (c0) SELECT n FROM ${database.series(200)};
  CREATE VIEW a_view AS SELECT id, name FROM items;
  CREATE TABLE nothing_yet (id integer PRIMARY KEY);
  ${slowSchema(database)}`;

export const test = base.extend({
  launchOptions: [async ({}, provide) => provide(await findChromium()), { scope: "worker" }],

  /** The production build, serving a real database of the project's kind. */
  site: [
    async ({}, provide, { project }) => {
      const database = databases.find(({ name }) => name === project.name);
      const db = await database.create();
      await db.exec(schema(database));
      const server = await startServer([db.url]);
      await provide({ database, db, url: server.url });
      await server.stop();
      await db.drop();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  baseURL: ({ site }, provide) => provide(site.url),

  stalls: [retryOnlyAfterStall, { auto: true }],

  /** The API paths that the page has asked for. An error in the page, or a request to another host, fails the test. */
  requests: [
    async ({ page }, provide) => {
      const requests = [];
      const errors = [];
      page.on(
        "request",
        (request) => request.url().includes("/api/") && requests.push(request.url()),
      );
      page.on("pageerror", (error) => errors.push(error.message));
      page.on(
        "console",
        (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()),
      );
      page.on(
        "request",
        (request) =>
          /^http/.test(request.url()) &&
          new URL(request.url()).hostname !== "127.0.0.1" &&
          errors.push(request.url()),
      );
      await provide(requests);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };
