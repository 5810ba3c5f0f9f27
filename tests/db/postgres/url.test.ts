import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import path from "node:path";
import { generate } from "selfsigned";
import {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from "vitest";
import { sql } from "@/lib/db/sql/fragments";
import { expectLasting, openApi, watchLog } from "../../support/api";
import { postgresUrl } from "../../support/databases/postgres";
import { freePort } from "../../support/ports";
import { queryAt, startPostgres } from "../../support/postgres-server";

const folder = mkdtempSync(path.join(tmpdir(), "rowseek-url-"));
const file = (name) => path.join(folder, name);
const ME = userInfo().username;
const ODD = "my shop/é?#+%";
let cluster, port, closedPort;

function write(name, content, mode = 0o600) {
  mkdirSync(path.dirname(file(name)), { recursive: true });
  writeFileSync(file(name), content);
  chmodSync(file(name), mode);
  return file(name);
}

/** Each is its own authority. */
async function certificate(name, commonName) {
  const pems = await generate([{ name: "commonName", value: commonName }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [
      { name: "basicConstraints", cA: true },
      { name: "subjectAltName", altNames: [{ type: 2, value: commonName }] },
    ],
  });
  write(`${name}.key`, pems.private);
  write(`${name}.crt`, pems.cert, 0o644);
  return pems.cert;
}

let serverCertificate;
beforeAll(async () => {
  chmodSync(folder, 0o777);
  serverCertificate = await certificate("server", "db.test");
  await certificate("stranger", "db.test");
  await certificate("client", "by_certificate");
  const rules = [
    "local all all scram-sha-256",
    "host all trusted 127.0.0.1/32 trust",
    "host all in_clear 127.0.0.1/32 password",
    "hostssl all by_certificate 127.0.0.1/32 cert",
    "hostnossl all tls_only 127.0.0.1/32 reject",
    "hostssl all plain_only 127.0.0.1/32 reject",
    "host all all 127.0.0.1/32 scram-sha-256",
  ];
  cluster = await startPostgres({
    settings: [
      `hba_file=${write("hba.conf", rules.join("\n"), 0o644)}`,
      `unix_socket_directories=${folder}`,
    ],
  });
  port = cluster.port;
  closedPort = await freePort();
  if (process.getuid() === 0)
    chownSync(file("server.key"), Number(execFileSync("id", ["-u", "postgres"])), -1);
  const roles = ["ann", "trusted", "in_clear", "by_certificate", "tls_only", "plain_only", "fired"];
  for (const statement of [
    ...roles.map((role) => `CREATE ROLE ${role} LOGIN PASSWORD 'pw'`),
    ...(ME === "postgres" ? [] : [`CREATE ROLE "${ME}" LOGIN PASSWORD 'pw'`]),
    "CREATE ROLE odd LOGIN PASSWORD 'p@:?#+\\w'",
    ...["shop", "ann", ODD].map((name) => `CREATE DATABASE "${name}"`),
    `ALTER SYSTEM SET ssl_cert_file = '${file("server.crt")}'`,
    `ALTER SYSTEM SET ssl_key_file = '${file("server.key")}'`,
    `ALTER SYSTEM SET ssl_ca_file = '${file("client.crt")}'`,
    "ALTER SYSTEM SET ssl = on",
    "SELECT pg_reload_conf()",
  ])
    await administer(statement);
  await vi.waitUntil(async () => (await administer("SHOW ssl"))[0].ssl === "on", 20_000);
});
afterAll(async () => {
  await cluster.stop();
  rmSync(folder, { recursive: true });
});
beforeEach(() => {
  for (const name of Object.keys(process.env).filter((key) => key.startsWith("PG")))
    vi.stubEnv(name, undefined);
  vi.stubEnv("HOME", file("home"));
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(file("home"), { recursive: true, force: true });
});

const administer = (statement) => queryAt(`${cluster.url}/postgres`, statement);
const fill = (text) =>
  text
    .replaceAll("$HOST", `127.0.0.1:${port}`)
    .replaceAll("$PORT", port)
    .replaceAll("$CLOSED", closedPort)
    .replaceAll("$DIR", folder)
    .replaceAll("$SOCKET", encodeURIComponent(folder));

async function open(url, env = {}) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, fill(value));
  const api = await openApi(fill(`postgresql://${url}`));
  onTestFinished(api.close);
  return api;
}

/** What the server says of the session that a URL opens. */
async function sessionOf(api) {
  const [row] = await api.run(
    sql`SELECT current_user::text AS user, current_database()::text AS db, inet_server_port() AS port,
      (SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()) AS tls,
      current_setting('application_name') AS app, current_setting('search_path') AS path`,
    { timeoutMs: 10_000 },
  );
  return row;
}
const opened = async (url, env) => sessionOf(await open(url, env));

const NAMED = "ann:pw@db.test:$PORT/shop?hostaddr=127.0.0.1";

describe("a URL opens what psql opens", () => {
  test.each([
    ["ann:pw@$HOST/?dbname=shop", { db: "shop" }],
    ["ann:pw@$HOST/ann?dbname=shop", { db: "shop" }],
    ["ann:pw@$HOST", { db: "ann", app: "rowseek", tls: true }],
    [`ann:pw@$HOST/${encodeURIComponent(ODD)}`, { db: ODD }],
    [`ann:pw@$HOST?dbname=${encodeURI(ODD)}`, { db: ODD }],
    ["?host=127.0.0.1&port=$PORT&user=ann&password=pw&dbname=shop", { user: "ann", db: "shop" }],
    [`odd:${encodeURIComponent("p@:?#+\\w")}@$HOST/shop`, { user: "odd" }],
    ["odd:p@:%3F#+\\w@$HOST/shop", { user: "odd" }],
    [":pw@$HOST/shop", { user: ME }, { USER: "ann" }],
    ["ann:pw@127.0.0.1:$CLOSED,$HOST/shop", { db: "shop" }],
    ["ann:pw@/shop?host=127.0.0.1,127.0.0.1&port=$CLOSED,$PORT", { db: "shop" }],
    ["ann:pw@$SOCKET:$PORT/shop?sslmode=require", { port: null }],
    ["ann:pw@localhost:$PORT/shop?host=$DIR", { port: null }],
    ["ann:pw@$HOST/shop?options=-c%20search_path%3Dapp", { path: "app" }],
    ["ann:pw@$HOST/shop?target_session_attrs=prefer-standby", { db: "shop" }],
    ["ann:pw@$HOST/shop?pgbouncer=true&connection_limit=2&pool_timeout=0", { db: "shop" }],
    [
      "",
      { user: "ann", db: "shop", app: "mine", path: "app", tls: false },
      {
        PGHOST: "127.0.0.1",
        PGPORT: "$PORT",
        PGUSER: "ann",
        PGPASSWORD: "pw",
        PGDATABASE: "shop",
        PGAPPNAME: "mine",
        PGOPTIONS: "-c search_path=app",
        PGSSLMODE: "disable",
      },
    ],
    ["ann:pw@$HOST/shop?ssl=true", { db: "shop", tls: true }, { PGSSLMODE: "disable" }],
    ["ann:pw@$HOST/shop?sslmode=allow", { tls: false }],
    ["tls_only:pw@$HOST/shop?sslmode=allow", { tls: true }],
    ["plain_only:pw@$HOST/shop", { tls: false }],
    ["ann:pw@$HOST/shop?sslmode=require&channel_binding=require", { tls: true }],
    ["ann:pw@$HOST/shop?sslmode=require&sslnegotiation=direct", { tls: true }],
    ["ann:pw@$HOST/shop?require_auth=scram-sha-256", { user: "ann" }],
    ["trusted@$HOST/shop?require_auth=!password,!md5", { user: "trusted" }],
    ["ann:pw@$HOST/shop?sslmode=verify-ca&sslrootcert=$DIR/server.crt", { tls: true }],
    [`${NAMED}&sslmode=verify-full`, { tls: true }, { PGSSLROOTCERT: "$DIR/server.crt" }],
    [`${NAMED}&sslrootcert=system`, { tls: true }, { SSL_CERT_FILE: "$DIR/server.crt" }],
    [`${NAMED}&sslaccept=strict&sslcert=$DIR/server.crt`, { tls: true }],
    [
      "by_certificate@$HOST/shop?sslcert=$DIR/client.crt",
      { user: "by_certificate" },
      { PGSSLKEY: "$DIR/client.key" },
    ],
  ])("%s", async (url, session, env) => {
    expect(await opened(url, env)).toMatchObject(session);
  });

  test("a service is under the URL and over the variables", async () => {
    const service = `[other]\ndbname=ann\n\n# ours\n[shop]\nhost=127.0.0.1\nport=${port}\nuser=ann\npassword=pw\ndbname=shop\n[last]\ndbname=ann`;
    write("home/.pg_service.conf", service);
    expect(await opened("?service=shop", { PGDATABASE: "ann" })).toMatchObject({ db: "shop" });
    expect(await opened("/ann", { PGSERVICE: "shop" })).toMatchObject({ db: "ann" });
    write("system/pg_service.conf", service);
    const env = { PGSERVICEFILE: write("empty.conf", ""), PGSYSCONFDIR: "$DIR/system" };
    expect(await opened("", env)).toMatchObject({ db: "shop" });
  });

  test("the password is on the first matching line of a private password file", async () => {
    const lines = `# note\n*:*:ann:*:wrong\n127.0.0.1:${port}:shop:odd:p@\\:?#+\\\\w\r\n*:*:*:*:pw`;
    write("home/.pgpass", lines);
    expect(await opened("odd@$HOST/shop")).toMatchObject({ user: "odd" });
    await expect(open("ann@$HOST/ann")).rejects.toThrow(/password authentication failed/);
    write("passwords", "*:*:*:*:pw");
    expect(await opened("ann@$HOST/ann?passfile=$DIR/passwords")).toMatchObject({ db: "ann" });
    write("home/.pgpass", lines, 0o644);
    await expect(open("ann@$HOST/shop")).rejects.toThrow(/chmod 600/);
  });

  test("root.crt in the home folder is trusted, and turns the check on", async () => {
    write("home/.postgresql/root.crt", serverCertificate);
    expect(await opened(`${NAMED}&sslmode=verify-full`)).toMatchObject({ tls: true });
    write("home/.postgresql/root.crt", await certificate("another", "db.test"));
    await expect(open(`${NAMED}&sslmode=require`)).rejects.toThrow(/certificate/);
  });

  test("an unknown option that decides nothing is named in the log", async () => {
    const log = watchLog();
    expect(await opened("ann:pw@$HOST/shop?flavour=mint")).toMatchObject({ db: "shop" });
    expect(log).toEqual([expect.stringContaining("flavour")]);
  });
});

describe("what cannot be obeyed is refused", () => {
  const ANN = "ann:pw@$HOST/shop";
  test.each([
    [`${ANN}?sslrootcert=system`, /certificate/],
    [`${ANN}?sslrootcert=system&sslmode=require`, /sslrootcert=system/],
    [`${ANN}?sslmode=require`, /certificate/, { PGSSLROOTCERT: "$DIR/stranger.crt" }],
    [`${ANN}?sslmode=require&sslrootcert=$DIR/absent.crt`, /sslrootcert.*no such file/],
    [`${ANN}?sslmode=verify-full&sslrootcert=$DIR/server.crt`, /does not match/],
    [`${ANN}?sslmode=verify-ca`, /sslrootcert/],
    [`${ANN}?sslmode=requir`, /"requir" for sslmode/],
    [`${ANN}?sslmod=require`, /option sslmod/],
    [`${ANN}?database=ann`, /option database/],
    [`${ANN}?sslcrl=$DIR/server.crt`, /sslcrl/],
    [`${ANN}?sslmode=require&ssl_max_protocol_version=TLSv1`, /SSL|TLS/],
    [`${ANN}?channel_binding=require&sslmode=disable`, /channel_binding/],
    ["in_clear:pw@$HOST/shop?channel_binding=require", /channel_binding/],
    ["trusted@$HOST/shop", /channel_binding/, { PGCHANNELBINDING: "require" }],
    ["trusted@$HOST/shop?require_auth=scram-sha-256", /require_auth/],
    [`${ANN}?require_auth=!scram-sha-256`, /require_auth/],
    [`${ANN}?require_auth=md5,!none`, /require_auth/],
    [ANN, /gssencmode \(from PGGSSENCMODE\)/, { PGGSSENCMODE: "require" }],
    [`${ANN}?requirepeer=postgres`, /requirepeer/],
    [`${ANN}?target_session_attrs=standby`, /target_session_attrs/],
    [`${ANN}?service=absent`, /service "absent"/],
    [`${ANN}?port=1,2`, /port/],
    ["ann@$HOST/shop?passfile=$DIR/absent", /passfile/],
    ["ann@$HOST/shop", /asks for a password/],
  ])("%s", async (url, cause, env) => {
    await expect(open(url, env)).rejects.toThrow(cause);
  });

  test("no password goes to a server that asks for it in a forbidden way", async () => {
    let heard = "";
    const impostor = createServer((socket) => {
      socket.once("data", () => socket.write(Buffer.from("520000000800000003", "hex")));
      socket.on("data", (bytes) => (heard += bytes));
    }).listen(0, "127.0.0.1");
    await once(impostor, "listening");
    const url = `ann:hunter2@127.0.0.1:${impostor.address().port}/shop?sslmode=disable`;
    await expect(open(`${url}&require_auth=scram-sha-256`)).rejects.toThrow(/require_auth/);
    await once(impostor.close(), "close");
    expect(heard).toContain("shop");
    expect(heard).not.toContain("hunter2");
  });
});

describe("while it serves", () => {
  const cutOff = (role) =>
    administer(
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = '${role}'`,
    );

  test("a role that may no longer log in is no reason to try again", async () => {
    const api = await open("fired:pw@$HOST/shop");
    await administer("ALTER ROLE fired NOLOGIN");
    await cutOff("fired");
    await expectLasting(api, "/api/tables", /"fired" is not permitted to log in/);
    await administer("ALTER ROLE fired LOGIN");
    await api.page("/api/tables");
  });

  test("the next host takes over when the first goes away", async () => {
    const other = new URL(await postgresUrl());
    const hosts = `${other.username}:${other.password}@$HOST,${other.host}/postgres`;
    const api = await open(hosts);
    expect(await sessionOf(api)).toMatchObject({ port });
    await cluster.halt();
    expect(await sessionOf(api)).toMatchObject({ port: Number(other.port) });
    await cluster.resume();
  });
});
