import { createWriteStream, statSync } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { drain, ROWSEEK, run, serve, watching } from "./tools.js";

const CITIES = ["Oslo", "Köln", "São Paulo", "Leeds", "Lyon", "Pune", "Perth"];

/** Nine columns of orders: about 110 bytes a row, with quotes, NULLs, times and codes. */
function* orders(rows) {
  let text = "id,customer,city,zip,placed_at,amount,quantity,paid,note\n";
  for (let id = 1; id <= rows; id++) {
    const mix = Math.imul(id, 2654435761) >>> 0;
    const placed = new Date(1.8e12 + (mix % 1e8) * 1000).toISOString().slice(0, 19);
    const note = [
      "",
      `"6"" nail, zinc, lot ${mix % 997}"`,
      "leave it with the neighbour at the back door",
    ];
    text += `${id},customer-${mix.toString(36)},${CITIES[mix % 7]},${String(mix % 1e5).padStart(5, "0")},${placed}Z,`;
    text += `${(mix % 999_999) / 100},${mix % 50},${mix % 5 > 0},${note[mix % 3]}\n`;
    if (id % 5000 > 0 && id < rows) continue;
    yield text;
    text = "";
  }
}

export async function benchFiles(folder, rows) {
  const file = path.join(folder, "orders.csv");
  await pipeline(orders(rows), createWriteStream(file));
  console.log(`orders.csv: ${rows} rows, ${Math.round(statSync(file).size / 1e6)} MB`);
  const show = (what, { seconds, megabytes }, more = "") =>
    console.log(`${what}: ${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB${more}`);

  const shell = await run([
    "sqlite3",
    path.join(folder, "shell.sqlite"),
    `.import --csv "${file}" orders`,
  ]);
  show("sqlite3 .import", shell);
  const own = await run([...ROWSEEK, "import", file, "--data-dir", folder]);
  show("rowseek import", own, `, ${(own.seconds / shell.seconds).toFixed(2)}x`);

  const server = await serve([file, "--data-dir", folder]);
  try {
    for (const query of ["format=csv", "format=ndjson", "sort=-amount"]) {
      const address = `${server.url}/api/tables/orders/export?${query}`;
      show(`export?${query}`, await watching(server.pid, () => drain(address)));
    }
  } finally {
    await server.stop();
  }
}
