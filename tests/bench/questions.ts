/** What labels, paths and OR groups cost, on ten million orders that point at 100,000 customers. */
import { writeFileSync } from "node:fs";
import { inTurn, json, ms, report, seconds, serve, times } from "./tools";

const QUESTIONS = {
  "A path that 10% pass": "filter[customer_id.name][ends_with]=7",
  "A path that 1,100 rows pass": "filter[customer_id.name][starts_with]=Customer 4242",
  "An OR group that 1,000 rows pass": "any[g][customer_id][lt]=6&any[g][customer_id][gt]=99995",
  "An OR group of two columns":
    "any[g][customer_id][lt]=5000&any[g][placed][lt]=2017-07-14T02:40:10Z",
};

export async function benchQuestions({ db, url }) {
  const at = (query, route = "rows") => `${url}/api/tables/orders/${route}?${query}`;
  const [plain, labelled] = await inTurn([at(""), at("labels=true")], 600);
  report(
    `${db.name}: labels`,
    ["Without", "With"],
    [[ms(plain), `${ms(labelled)}, ${times(labelled / plain)}`]],
  );

  const lines = [];
  for (const [name, query] of Object.entries(QUESTIONS)) {
    const { links } = await json(at(`${query}&last_id=7000000`));
    const [first, deep] = await inTurn([at(query), links.next], 100);
    lines.push([name, ms(first), times(deep / first)]);
  }
  report(`${db.name}: questions that indexes serve`, ["Filter", "Page one", "70% deep"], lines);

  const once = {
    "Sort by a path": at("sort=customer_id.name"),
    "Summary of a number": at("column=amount", "summary"),
  };
  const slow = [];
  for (const link of Object.values(once)) slow.push(ms(1000 * (await seconds(() => json(link)))));
  report(`${db.name}: questions that read every row`, Object.keys(once), [slow]);
}

export async function benchSavedQuery({ db }) {
  writeFileSync(
    ".bench/queries.json",
    JSON.stringify({ queries: { saved: { sql: "SELECT * FROM orders", key: "id" } } }),
  );
  const { url, stop } = await serve([db.url, "--config", ".bench/queries.json"]);
  try {
    const deep = async (name) =>
      (await json(`${url}/api/tables/${name}/rows?last_id=9000000`)).links.next;
    const [table, query] = await inTurn([await deep("orders"), await deep("saved")], 600);
    report(
      `${db.name}: a saved query, 90% deep`,
      ["The table", "The query"],
      [[ms(table), `${ms(query)}, ${times(query / table)}`]],
    );
  } finally {
    await stop();
  }
}
