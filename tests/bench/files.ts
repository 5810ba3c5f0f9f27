import { createWriteStream, mkdtempSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { report, ROWSEEK, run, times, whole } from "./tools";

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

export async function benchImport(within, rows = 5_000_000) {
  const folder = mkdtempSync(path.join(within, "files-"));
  try {
    const file = path.join(folder, "orders.csv");
    await pipeline(orders(rows), createWriteStream(file));
    const shell = await run([
      "sqlite3",
      path.join(folder, "shell.sqlite"),
      `.import --csv "${file}" orders`,
    ]);
    const own = await run([...ROWSEEK, "import", file, "--data-dir", folder]);
    report(
      `Import of ${whole(rows)} rows, ${whole(statSync(file).size / 1e6)} MB`,
      ["sqlite3 .import", "Rowseek", "Ratio", "Memory"],
      [
        [
          `${shell.seconds.toFixed(1)} s`,
          `${own.seconds.toFixed(1)} s`,
          times(own.seconds / shell.seconds),
          `${whole(own.megabytes)} MB`,
        ],
      ],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
