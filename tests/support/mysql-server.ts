import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import mariadb from "mariadb";
import { freePort } from "./ports";

/** ROWSEEK_TEST_MYSQLD names a MySQL server's program, to run in place of the MariaDB on the PATH. */
const MYSQLD = process.env.ROWSEEK_TEST_MYSQLD;
export const isMariaDb = !MYSQLD;

/** Settings that would corrupt values, orders or snapshots if Rowseek relied on the server's own. */
export const AWKWARD = [
  "default-time-zone=+09:00",
  "max-sort-length=64",
  "group-concat-max-len=64",
  "autocommit=0",
];

/** A throwaway server needs no recovery after a crash. */
const THROWAWAY = [
  "innodb-flush-log-at-trx-commit=0",
  "innodb-doublewrite=0",
  "innodb-buffer-pool-size=512M",
  "innodb-file-per-table=0",
  "max-allowed-packet=256M",
];

/** A throwaway server on loopback. One in a `kept` folder is made once, and stays. */
export async function startMysql({ kept, settings = [] } = {}) {
  const folder = kept ?? mkdtempSync(path.join(tmpdir(), "rowseek-mysql-"));
  const data = path.join(folder, "data");
  // A server that starts deletes the temporary tables in its tmpdir, even those of another server.
  const temporary = path.join(folder, "tmp");
  mkdirSync(temporary, { recursive: true });
  const common = [
    "--no-defaults",
    `--datadir=${data}`,
    `--tmpdir=${temporary}`,
    ...(process.getuid?.() === 0 ? ["--user=root"] : []),
  ];
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const isNew = !existsSync(data);
  if (isNew)
    execFileSync(
      MYSQLD ?? "mariadb-install-db",
      [
        ...common,
        ...(MYSQLD
          ? ["--initialize-insecure"]
          : ["--auth-root-authentication-method=normal", "--skip-test-db"]),
      ],
      { env, stdio: "pipe" },
    );
  const port = await freePort();
  const log = path.join(folder, "log");
  const flags = [
    ...[
      `port=${port}`,
      "bind-address=127.0.0.1",
      `socket=${path.join(folder, "socket")}`,
      `log-error=${log}`,
    ],
    ...[
      "skip-log-bin",
      "character-set-server=utf8mb4",
      "max-connections=300",
      ...(MYSQLD ? ["mysqlx=0"] : []),
    ],
    ...THROWAWAY,
    ...settings,
  ].map((setting) => `--${setting}`);
  const url = `mysql://root:s3cret-word@127.0.0.1:${port}`;
  let child;
  async function resume(first = url) {
    child = spawn(MYSQLD ?? "mariadbd", [...common, ...flags], { env, stdio: "ignore" });
    while (!(await queryAt(first, "SELECT 1").catch(() => false))) {
      if (child.exitCode !== null)
        throw new Error(`The server did not start: ${readFileSync(log, "utf8")}`);
      await sleep(100);
    }
  }
  async function halt(signal = "SIGTERM") {
    if (child.kill(signal)) await once(child, "exit");
  }
  const withoutPassword = url.replace(":s3cret-word", "");
  await resume(isNew ? withoutPassword : url);
  if (isNew)
    await queryAt(withoutPassword, "ALTER USER root@localhost IDENTIFIED BY 's3cret-word'");
  return {
    url,
    port,
    /** The server keeps its data between these two. */
    halt,
    resume,
    async stop() {
      await halt(kept ? "SIGTERM" : "SIGKILL");
      if (!kept) rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Opens a connection that takes scripts, and that sorts whole values in UTC. */
export async function connectTo(url) {
  const { hostname: host, port, username: user, password, pathname } = new URL(url);
  const connection = await mariadb.createConnection({
    ...{ host, port: Number(port), user, password, database: pathname.slice(1) || undefined },
    ...{
      multipleStatements: true,
      allowPublicKeyRetrieval: true,
      bigIntAsNumber: true,
      dateStrings: true,
    },
  });
  connection.on("error", () => {});
  await connection.query(`SET autocommit = 1, time_zone = '+00:00', max_sort_length = 16384, sort_buffer_size = 67108864,
    group_concat_max_len = 1000000 ${isMariaDb ? "" : ", cte_max_recursion_depth = 100000000"}`);
  return connection;
}

/** Runs SQL on a connection of its own. */
export async function queryAt(url, sql) {
  const connection = await connectTo(url);
  return connection.query(sql).finally(() => connection.end());
}
