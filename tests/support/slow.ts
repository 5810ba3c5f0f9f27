import { postgres } from "./engines";

/** SQL for a view named `endless`, which never answers, and a small table named `quick`. */
export function slowSchema(engine) {
  const endless =
    engine === postgres
      ? "SELECT 1 AS id FROM pg_sleep(3600)"
      : "WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s) SELECT quick.id FROM quick CROSS JOIN s WHERE n < 0";
  return `CREATE TABLE quick (id integer PRIMARY KEY); INSERT INTO quick VALUES (1); CREATE VIEW endless AS ${endless}`;
}

/** Whether the database itself is still at work on `endless`. On SQLite a reader's lock gives it away. */
export async function isBusy(engine, db) {
  if (engine === postgres) {
    return (
      (
        await db.query(
          "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'",
        )
      ).length > 0
    );
  }
  db.connection.pragma("busy_timeout = 0");
  return db.exec("BEGIN EXCLUSIVE; COMMIT").then(
    () => false,
    () => true,
  );
}
