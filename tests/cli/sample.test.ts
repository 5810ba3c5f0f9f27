import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { openApi } from "../support/api";
import { launch, rowseek } from "../support/command";
import { databases } from "../support/databases";

const made = new Map();
beforeAll(async () => {
  for (const [i, database] of databases.entries()) {
    const db = await database.create();
    const url = database.sampleTarget(db);
    // A flag may stand after the subcommand or before it.
    const args = i === 0 ? ["sample", url, "--rows", "2000"] : ["--rows", "2000", "sample", url];
    expect(await rowseek(args)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("synthetic"),
    });
    made.set(database, { db, url, api: await openApi(url) });
  }
});
afterAll(async () => {
  for (const { api, db } of made.values()) await api.close().then(db.drop);
});

test("the sample is the same on every database", async () => {
  const text = async ({ api }, table) =>
    JSON.stringify(await api.walk(`${table}/rows?limit=1000`), (_, value) =>
      typeof value === "boolean" ? Number(value) : value,
    );
  const [first, ...others] = made.values();
  for (const other of others)
    for (const table of ["pages", "versions", "crates"])
      expect(await text(other, table)).toBe(await text(first, table));
});

test("an interrupted sample leaves no file", async () => {
  const parent = mkdtempSync(path.join(tmpdir(), "rowseek-sample-"));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const folder = path.join(parent, "interrupted");
  const { child, output, exited } = launch(["sample", path.join(folder, "sample.sqlite")]);
  await expect.poll(() => output.stderr).toContain("Making the sample");
  child.kill("SIGINT");
  expect((await exited).code).toBe(130);
  expect(readdirSync(folder)).toEqual([]);
});

describe.each(databases)("the sample on $name", (database) => {
  test("has ties, NULLs, microseconds and a foreign key", async () => {
    const { api } = made.get(database);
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
    const { api } = made.get(database);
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
    const { api, url } = made.get(database);
    const prisma = await database.prismaClient(url, { readsModels: true });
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
    const { api, url } = made.get(database);
    expect(await rowseek(["sample", url, "--rows", "5"])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/new file|empty database/),
    });
    expect((await api.page("versions/count")).data.count).toBe(2000);
  });
});
