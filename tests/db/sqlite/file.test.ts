import Database from "better-sqlite3";
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  chownSync,
  copyFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { expectLasting, openApi, watchLog } from "../../support/api";
import { sqlite } from "../../support/databases";
import { withFolder } from "../../support/files";
import { idsFrom, serve } from "../../support/served";

const folder = withFolder();
const inFolder = (name) => path.join(folder.path, name);

/** Makes a file, and closes it as its owner would. */
function make(name, mode, id, column = "a") {
  new Database(inFolder(name))
    .exec(
      `PRAGMA journal_mode = ${mode}; CREATE TABLE t (id integer PRIMARY KEY, ${column}); INSERT INTO t (id) VALUES (${id})`,
    )
    .close();
  return inFolder(name);
}

async function open(file) {
  const api = await openApi(file);
  onTestFinished(api.close);
  return api;
}

/** Asks often enough at once that every query process answers. */
const rowsEverywhere = async (api) =>
  (await Promise.all([1, 2, 3, 4].map(() => api.page("t/rows")))).flatMap(({ data }) => data);

describe.each(["DELETE", "WAL"])("a file in %s mode", (mode) => {
  test.each([
    ["moved", renameSync],
    ["copied", copyFileSync],
  ])("is read anew when another is %s over it", async (_, replace) => {
    const file = make("app.db", mode, 1);
    const api = await open(file);
    await rowsEverywhere(api);
    new Database(file).exec("UPDATE t SET a = 1").close();
    await rowsEverywhere(api);
    // Its counters are those of the file that it replaces.
    new Database(make("new.db", mode, 2, "b")).exec("UPDATE t SET b = 1").close();
    replace(inFolder("new.db"), file);
    expect(await rowsEverywhere(api)).toEqual(Array(4).fill({ id: 2, b: 1 }));
    expect(readdirSync(folder.path).filter((name) => name.includes("-"))).toEqual([]);
  });

  test("is followed through a link that is pointed elsewhere", async () => {
    symlinkSync(make("one.db", mode, 1), inFolder("app.db"));
    const api = await open(inFolder("app.db"));
    await rowsEverywhere(api);
    symlinkSync(make("two.db", mode, 2), inFolder("next"));
    renameSync(inFolder("next"), inFolder("app.db"));
    expect(await rowsEverywhere(api)).toEqual(Array(4).fill({ id: 2, a: null }));
  });

  test("that is locked says so, however short the time limit", async () => {
    const file = make("app.db", mode, 1);
    const api = await open(file);
    const owner = new Database(file).exec("PRAGMA locking_mode = EXCLUSIVE; UPDATE t SET a = 1");
    api.served.settings.queryTimeoutMs = 1000;
    watchLog();
    for (const { body } of await Promise.all([api.get("t/rows"), api.get("/api/health")]))
      expect(body).toMatchObject({ status: 503, detail: expect.stringContaining("locked") });
    owner.close();
    expect(await api.ids("t/rows")).toEqual([1]);
  });
});

test("a writer's log is let go of, so that the writer can tidy it away", async () => {
  const file = make("app.db", "WAL", 1);
  const api = await open(file);
  const owner = new Database(file).exec("INSERT INTO t (id) VALUES (2)");
  expect(await api.ids("t/rows")).toEqual([1, 2]);
  owner.close();
  await expect
    .poll(() => {
      new Database(file).exec("SELECT * FROM t").close();
      return readdirSync(folder.path);
    })
    .toEqual(["app.db"]);
});

test("an export is one snapshot though the owner opens the file, writes and closes it", async () => {
  const file = make("app.db", "WAL", 0);
  new Database(file)
    .exec(`INSERT INTO t SELECT n, '${"x".repeat(200)}' FROM ${sqlite.series(5000)}`)
    .close();
  const download = await (await open(file)).ask("t/export?format=ndjson");
  new Database(file).exec("DELETE FROM t").close();
  expect((await download.text()).trim().split("\n")).toHaveLength(5001);
});

test("a file that is gone or damaged is no reason to try again", async () => {
  const file = make("app.db", "DELETE", 1);
  const api = await open(file);
  rmSync(file);
  await expectLasting(api, "t/rows", /not there/);
  writeFileSync(file, "x".repeat(5000));
  await expectLasting(api, "t/rows", /not a database/);
  renameSync(make("new.db", "DELETE", 2), file);
  expect(await api.ids("t/rows")).toEqual([2]);
});

// Only root can act as two users.
test.runIf(process.getuid?.() === 0)(
  "a file that another user serves stays its owner's",
  async () => {
    const [OWNER, READER] = [61_001, 61_002];
    // Both need to read this checkout, wherever it lies. That gives them no right to write.
    const asUser = (id) => [
      "setpriv",
      ...[`--reuid=${id}`, `--regid=${id}`, "--clear-groups"],
      ...["--inh-caps=+dac_read_search", "--ambient-caps=+dac_read_search"],
      process.execPath,
    ];
    const file = make("app.db", "DELETE", 1);
    chmodSync(folder.path, 0o777);
    chownSync(file, OWNER, OWNER);
    const asOwner = (sql, ending = ".close()") => {
      const [program, ...args] = asUser(OWNER);
      const script = `require("better-sqlite3")(process.argv[1]).exec(process.argv[2])${ending}`;
      execFileSync(program, [...args, "-e", script, file, sql]);
    };
    const server = await serve([file], {
      program: [...asUser(READER), path.resolve("dist/cli.js")],
    });
    const expectRows = async (ids) => {
      expect(await idsFrom(`${server.url}/api/tables/t/rows?limit=1`)).toEqual(ids);
      const download = await fetch(`${server.url}/api/tables/t/export?fields=id`);
      expect((await download.text()).match(/\d+/g).map(Number)).toEqual(ids);
      const owners = readdirSync(folder.path).map((name) => statSync(inFolder(name)).uid);
      expect(new Set(owners)).toEqual(new Set([OWNER]));
    };
    await expectRows([1]);
    asOwner("PRAGMA journal_mode = WAL");
    await expectRows([1]);
    asOwner("INSERT INTO t (id) VALUES (2)");
    await expectRows([1, 2]);
    // A writer that dies leaves its rows in the log.
    expect(() =>
      asOwner("INSERT INTO t (id) VALUES (3)", "; process.kill(process.pid, 9)"),
    ).toThrow();
    await expectRows([1, 2, 3]);
    asOwner("INSERT INTO t (id) VALUES (4)");
    await expectRows([1, 2, 3, 4]);
  },
);
