import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { PrismaPg } from "@prisma/adapter-pg";
import { readdirSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PrismaClient as PostgresClient } from "../../prisma/generated/postgres/client";
import { PrismaClient as SqliteClient } from "../../prisma/generated/sqlite/client";
import { openApi } from "../support/api";
import { launch, rowseek } from "../support/command";
import { postgres, sqlite } from "../support/engines";

const made = {};
beforeAll(async () => {
  for (const engine of [sqlite, postgres]) {
    const db = await engine.create();
    const url = engine === sqlite ? `${db.url}.sample` : db.url;
    expect(
      await rowseek(
        engine === sqlite ? ["sample", url, "--rows", "2000"] : ["--rows", "2000", "sample", url],
      ),
    ).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("synthetic"),
    });
    made[engine.name] = { db, url, api: await openApi(url) };
  }
});
afterAll(async () => {
  for (const { api, db } of Object.values(made)) await api.close().then(db.drop);
});

test("the sample is the same on both databases", async () => {
  const text = async ({ api }, table) =>
    JSON.stringify(await api.walk(`${table}/rows?limit=1000`), (_, value) =>
      typeof value === "boolean" ? Number(value) : value,
    );
  for (const table of ["pages", "versions", "crates"])
    expect(await text(made.SQLite, table)).toBe(await text(made.PostgreSQL, table));
});

test("an interrupted sample leaves no file", async () => {
  const folder = path.join(path.dirname(made.SQLite.url), "interrupted");
  const { child, output, exited } = launch(["sample", path.join(folder, "sample.sqlite")]);
  await expect.poll(() => output.stderr).toContain("Making the sample");
  child.kill("SIGINT");
  expect((await exited).code).toBe(130);
  expect(readdirSync(folder)).toEqual([]);
});

describe.each(["SQLite", "PostgreSQL"])("the sample on %s", (name) => {
  test("has ties, NULLs, microseconds and a foreign key", async () => {
    const { api } = made[name];
    const versions = await api.walk("versions/rows?limit=1000");
    expect(versions).toHaveLength(2000);
    expect(new Set(versions.map((row) => row.created_at)).size).toBeLessThan(200);
    expect(versions.filter((row) => row.status === null).length).toBeGreaterThan(100);
    expect(
      versions.filter((row) => /\.\d{3}(?!000)\d{3}Z$/.test(row.capture_time)).length,
    ).toBeGreaterThan(1900);
    expect((await api.page("versions")).data.foreign_keys).toEqual([
      { columns: ["page_uuid"], table: "pages", referenced_columns: ["uuid"] },
    ]);
  });

  test("has an index for each usual sort", async () => {
    const { api } = made[name];
    const [{ uuid }] = (await api.page("pages/rows")).data;
    const sorts = {
      versions: [
        "capture_time",
        "-created_at",
        "updated_at",
        "status",
        `capture_time&filter[page_uuid]=${uuid}`,
      ],
      pages: ["-updated_at", "created_at", "url"],
      crates: ["name", "-downloads", "-recent_downloads&nulls=last", "-updated_at", "-created_at"],
    };
    for (const [table, list] of Object.entries(sorts)) {
      for (const sort of list)
        expect((await api.page(`${table}/rows?sort=${sort}`)).meta.indexed, sort).toBe(true);
    }
  });

  test("matches its Prisma models", async () => {
    const { api, url } = made[name];
    const prisma =
      name === "SQLite"
        ? new SqliteClient({ adapter: new PrismaBetterSqlite3({ url }) })
        : new PostgresClient({
            adapter: new PrismaPg({ connectionString: url, options: "-c datestyle=ISO" }),
          });
    for (const model of ["page", "version", "crate"]) {
      const { columns } = (await api.page(`${model}s`)).data;
      expect(Object.keys(await prisma[model].findFirst())).toEqual(
        columns.map((column) => column.name),
      );
    }
    const version = await prisma.version.findFirst({ include: { page: true } });
    expect(version.page.url).toBe(version.url);
    await prisma.$disconnect();
  });

  test("is never written over something", async () => {
    const { api, url } = made[name];
    expect(await rowseek(["sample", url, "--rows", "5"])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/new file|empty database/),
    });
    expect((await api.page("versions/count")).data.count).toBe(2000);
  });
});
