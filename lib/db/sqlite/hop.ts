import { START } from "../../paging/place";
import { countOf } from "../counts";
import { inTurn, passOn, whereClause } from "../page-statement";
import type { Budget, Run } from "../runner";
import { integer, join, raw, sql, tableRef } from "../sql";
import type { Statements } from "../statements";
import type { Hop } from "../types";
import { seek } from "./seek";

export function hop(statements: Statements, pass: Hop, budget: Budget): Promise<number> {
  const { table, plan, ranges } = pass.from(START);
  const read = plan.index && ranges.length > 0 ? hopAlongIndex : sortOnce;
  return statements.snapshot({ ...budget, table }, (run) => read(statements, run, pass));
}

/** Each hop seeks the last landmark, then passes `stride` entries by OFFSET. */
async function hopAlongIndex(
  statements: Statements,
  run: Run,
  { stride, from, found }: Hop,
): Promise<number> {
  let query = from(START);
  for (let landmarks = 0; ; landmarks++) {
    const { branches } = await seek(run, query);
    const shape = {
      fields: [],
      order: query.order,
      limit: 1,
      offset: landmarks === 0 ? 0 : stride,
    };
    const [row] = await statements.readRows(run, branches, shape);
    if (!row)
      return landmarks === 0
        ? 0
        : (landmarks - 1) * stride + (await countOf(run, sql`(${inTurn(branches, [])})`));
    const values = row.values();
    found(values);
    query = from({ values, side: "before" });
  }
}

async function sortOnce(
  statements: Statements,
  run: Run,
  { stride, from, found, most }: Hop,
): Promise<number> {
  const { dialect } = statements;
  const { table, filters, order } = from(START);
  const rows = sql`${tableRef(table)}${whereClause(dialect, filters)}`;
  const number = raw('"rowseek.row"');
  const numbered = sql`(SELECT ${join(
    passOn(
      dialect,
      order.map(({ column }) => column),
    ),
  )},
    row_number() OVER (ORDER BY ${join(order.map(dialect.orderBy))}) AS ${number} FROM ${rows}) AS t`;
  const branch = {
    from: numbered,
    where: [sql`(t.${number} - 1) % ${integer(stride)} = 0`],
    orderBy: [sql`t.${number}`],
  };
  for (const row of await statements.readRows(run, [branch], {
    fields: [],
    order,
    limit: most + 1,
  }))
    found(row.values());
  return countOf(run, rows);
}
