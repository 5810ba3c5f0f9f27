import { sql } from "../../lib/db/sql";

/** Runs a statement again and gives the rows it examined, or on PostgreSQL the blocks, if those are more. */
const WORK = {
  async SQLite(db, { statement }) {
    let seen = 0;
    db.connection.function("seen", { deterministic: false }, () => ++seen);
    // As the first test in each WHERE, this is called for every row or index entry that is visited.
    const watched = statement.sql.replace(
      /(AS t(?: NOT INDEXED| INDEXED BY "[^"]*")?\s+WHERE) /g,
      "$1 seen() AND ",
    );
    db.connection.prepare(watched).all(statement.values);
    return seen;
  },
  async PostgreSQL(db, { statement, options }) {
    if (statement.sql.includes("pg_class")) return 0;
    const [row] = await db.run(
      sql`EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) ${statement}`,
      options,
    );
    const { Plan: plan } = row["QUERY PLAN"][0];
    const examined = (node) =>
      (node["Relation Name"]
        ? (node["Actual Rows"] + (node["Rows Removed by Filter"] ?? 0)) * node["Actual Loops"]
        : 0) + (node.Plans ?? []).reduce((sum, child) => sum + examined(child), 0);
    // Entries skipped inside an index show only as blocks. Five ranges of a page need well under 60.
    return Math.max(examined(plan), plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]);
  },
};

/** What a request costs, once the table is known. */
export async function workFor(engine, db, path) {
  await db.page(path);
  db.statements.length = 0;
  const page = await db.page(path);
  let work = 0;
  for (const ran of db.statements.splice(0)) work += await WORK[engine.name](db, ran);
  return { page, work };
}
