import { OWNERS, SIZES } from "./data";
import { send, inTurn, json, landmarks, ms, report, times, whole } from "./tools";

const ORDERS = {
  "By key": "",
  "By time": "sort=at",
  Descending: "sort=-at",
  Nullable: "sort=status",
  // Each database's own order has them first in one of these two.
  "NULLs last": {
    SQLite: "sort=status&nulls=last",
    PostgreSQL: "sort=-status&nulls=last",
    MariaDB: "sort=status&nulls=last",
  },
  "Mixed directions": "sort=status,-at",
  "In a million ties": "sort=kind",
  "By a foreign key": "filter[owner_id]=7&sort=at",
};

/** The link to a page this share of the way through a list, as a walk would meet it. */
export async function linkAt(url, table, search, share) {
  const rows = SIZES[table] / (search.includes("owner_id") ? OWNERS : 1);
  // Half a stride on, so as to lie inside a run of ties and not at its start.
  const marks = await landmarks(
    `${url}/api/tables/${table}/landmarks?${search}&stride=${rows / 200}`,
  );
  const { cursor } = marks[Math.min(Math.round(share * 200) + 1, 199)];
  return (await json(`${url}/api/tables/${table}/rows?${search}&cursor=${cursor}`)).links.next;
}

export async function benchDepth({ db, url }) {
  const rows = [];
  const byKey = `${url}/api/tables/large/rows`;
  for (const [name, each] of Object.entries(ORDERS)) {
    const search = each[db.name] ?? each;
    const tasks = [byKey];
    for (const table of ["large", "small"]) {
      const first = `${url}/api/tables/${table}/rows?${search}`;
      const { links, meta } = await json(first);
      if (!meta.indexed) throw new Error(`No index serves ${first}.`);
      tasks.push(first, await linkAt(url, table, search, 0.9), links.last);
    }
    const [key, first, deep, last, smallFirst, smallDeep, smallLast] = await inTurn(tasks);
    const worst = Math.max(first / smallFirst, deep / smallDeep, last / smallLast);
    rows.push([
      name,
      ms(first),
      times(deep / first),
      times(last / first),
      times(first / key),
      times(worst),
    ]);
  }
  report(
    `${db.name}: depth`,
    ["Order", "Page one", "90% deep", "Last page", "Against the key", "10 against 1 million"],
    rows,
  );
}

export async function benchLandmarks({ db, url }) {
  const rows = [];
  for (const table of ["small", "large"])
    for (const search of ["", "sort=at"]) {
      const size = SIZES[table];
      const at = (route) => `${url}/api/tables/${table}/${route}?${search}`;
      const [count, collect] = await inTurn([at("count"), at("landmarks")], 3);
      const marks = await landmarks(at("landmarks"));
      const stride = marks[1].row - 1;
      let turn = 0;
      const anyRow = () => {
        const row = (++turn * 2654435761) % (size - 100);
        return send(
          `${at("rows")}&cursor=${marks[Math.floor(row / stride)].cursor}&skip=${row % stride}`,
        );
      };
      const [page, jump] = await inTurn([at("rows"), anyRow]);
      rows.push([
        whole(size),
        search ? "By time" : "By key",
        ms(count),
        `${ms(collect)}, ${times(collect / count)}`,
        times(jump / page),
      ]);
    }
  report(
    `${db.name}: landmarks`,
    ["Rows", "Order", "Exact count", "Collecting", "Any row, against a page"],
    rows,
  );
}
