import { expect, onTestFinished, test } from "vitest";
import { postgres, postgresUrl } from "../../support/databases/postgres";
import { expectAway, ROWS, served, table } from "../../support/faults";
import { freePort } from "../../support/ports";
import { queryAt, startPostgres } from "../../support/postgres-server";
import { expectFailure, idsFrom, serve, upTo } from "../../support/served";

test("PostgreSQL restarts in the middle of a walk", async () => {
  const cluster = await startPostgres();
  onTestFinished(() => cluster.stop());
  await queryAt(`${cluster.url}/postgres`, table(postgres));
  const server = await serve([`${cluster.url}/postgres`]);
  const { next } = (await server.json(ROWS)).links;
  await cluster.halt();
  await expectAway(next, /not answering/);
  await expectAway(`${server.url}/api/health`, /not answering/);
  await cluster.resume();
  expect(await idsFrom(next)).toEqual(upTo(30, 11));
  expect(JSON.stringify(await server.stop())).not.toContain("s3cret");
});

test("a connection is killed in the middle of a walk", async () => {
  const { db, next } = await served(postgres);
  await db.exec("BEGIN; LOCK t");
  const waiting = expectAway(next, /not answering/);
  const kill =
    "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted AND relation = 't'::regclass AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";
  await expect.poll(() => db.query(kill)).toHaveLength(1);
  await waiting;
  await db.exec("COMMIT");
  expect(await idsFrom(next)).toEqual(upTo(30, 11));
});

test("a replica takes the slow work, and the primary the rest", async () => {
  const [primary, replica] = [await postgres.create(), await postgres.create()];
  onTestFinished(() => Promise.all([primary.drop(), replica.drop()]));
  await primary.exec(table(postgres));
  // It lags by five rows.
  await replica.exec(`${table(postgres)}; DELETE FROM t WHERE id > 25`);
  const server = await serve([primary.url], { env: { ROWSEEK_REPLICA: replica.url } });
  expect(await idsFrom(server.url + ROWS)).toEqual(upTo(30));
  expect(await idsFrom(`${server.url}${ROWS}&sort=a`)).toEqual(upTo(25));
  expect((await server.json("/api/tables/t/count")).data.count).toBe(25);
  for (const route of ["export?format=ndjson", "landmarks?stride=1"])
    expect(await (await fetch(`${server.url}/api/tables/t/${route}`)).text()).toMatch(
      /^(\{"(id|row)".*\n){25}(\{"count".*\n)?$/,
    );
  await Promise.all([primary, replica].map((db) => db.exec("ALTER TABLE t DROP COLUMN b")));
  expect((await server.json(`${ROWS}&sort=a`)).data[0]).toEqual({ id: 1, a: null });
});

test("the command says in one line why it cannot connect, and fails", async () => {
  const server = await postgresUrl();
  const cases = [
    [[`postgresql://u:s3cret@127.0.0.1:${await freePort()}/x`], /connection was refused/],
    [["postgresql://u:s3cret/x#@127.0.0.1/x"], /percent-encode/],
    [
      [`${server.replace(/:[^:]*@/, ":s3cret-but-wrong@")}/postgres`],
      /password authentication failed/,
    ],
    [[`${server}/absent`], /"absent" does not exist/],
    [[`${server}/postgres?schema=absent`], /no schema named absent/],
  ];
  for (const [args, message] of cases) await expectFailure(args, message);
});
