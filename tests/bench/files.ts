import { fileWriter, ParquetWriter, schemaFromColumnData } from "hyparquet-writer";
import {
  createWriteStream,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { zipOf } from "../support/files";
import { medians, report, ROWSEEK, run, times, whole } from "./tools";

const CITIES = ["Oslo", "Köln", "São Paulo", "Leeds", "Lyon", "Pune", "Perth"];

/** Nine columns: about 100 bytes of CSV, with quotes, NULLs, times and codes. */
function orderOf(id) {
  const mix = Math.imul(id, 2654435761) >>> 0;
  const notes = [
    null,
    `6" nail, zinc, lot ${mix % 997}`,
    "leave it with the neighbour at the back door",
  ];
  return {
    id,
    customer: `customer-${mix.toString(36)}`,
    city: CITIES[mix % 7],
    zip: String(mix % 1e5).padStart(5, "0"),
    placed_at: `${new Date(1.8e12 + (mix % 1e8) * 1000).toISOString().slice(0, 19)}Z`,
    amount: (mix % 999_999) / 100,
    quantity: mix % 50,
    paid: mix % 5 > 0,
    note: notes[mix % 3],
  };
}
const NAMES = Object.keys(orderOf(1));
const NARROW = NAMES.slice(0, 5);

/** Yields the text of each order in turn, many at once. */
function* each(rows, textOf) {
  for (let id = 1; id <= rows;) {
    let text = "";
    for (const end = Math.min(id + 5000, rows + 1); id < end; id++)
      text += textOf(orderOf(id), id > 1 ? "," : "");
    yield text;
  }
}

const write = (file, parts) => pipeline(parts, createWriteStream(file));

function* csv(rows, names = NAMES) {
  const cell = (value) => (/"/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  yield `${names}\n`;
  yield* each(rows, (order) => `${names.map((name) => cell(order[name]))}\n`);
}

/** Each has its file's name, about how many bytes a row takes, and its writer. */
const FORMATS = {
  CSV: ["orders.csv", 97, (file, rows) => write(file, csv(rows))],
  "CSV in a zip, unpacked": [
    "orders.zip",
    97,
    async (file, rows) => {
      await write(file, csv(rows));
      const text = readFileSync(file);
      writeFileSync(file, zipOf({ "orders.csv": text }));
      return text.length;
    },
  ],
  "JSON in an envelope": [
    "orders.json",
    191,
    (file, rows) =>
      write(file, function* () {
        yield '{"data":[';
        yield* each(rows, (order, comma) => comma + JSON.stringify(order));
        yield "]}";
      }),
  ],
  "JSON in columns": [
    "orders.json",
    195,
    (file, rows) =>
      write(file, function* () {
        for (const [i, name] of NAMES.entries()) {
          yield `${i > 0 ? "}," : "{"}"${name}":{`;
          yield* each(
            rows,
            (order, comma) => `${comma}"${order.id - 1}":${JSON.stringify(order[name])}`,
          );
        }
        yield "}}";
      }),
  ],
  // Its row groups are as large as pyarrow's, and like those have no offset index.
  Parquet: [
    "orders.parquet",
    72,
    async (file, rows) => {
      const columnsOf = (orders) =>
        NAMES.map((name) => ({
          name,
          data: orders.map((order) => order[name]),
          offsetIndex: false,
        }));
      const some = Array.from({ length: 100 }, (_, i) => orderOf(i + 1));
      const schema = schemaFromColumnData({ columnData: columnsOf(some) });
      const writer = new ParquetWriter({ writer: fileWriter(file), schema, codec: "UNCOMPRESSED" });
      for (let done = 0; done < rows; done += 2 ** 20) {
        const orders = Array.from({ length: Math.min(2 ** 20, rows - done) }, (_, i) =>
          orderOf(done + i + 1),
        );
        await writer.write({ columnData: columnsOf(orders), rowGroupSize: orders.length });
      }
      await writer.finish();
    },
  ],
};

async function inFolder(within, work) {
  const folder = mkdtempSync(path.join(within, "files-"));
  return work(folder).finally(() => rmSync(folder, { recursive: true }));
}

const importing = (file, folder) => run([...ROWSEEK, "import", file, "--data-dir", folder]);

export async function benchImport(within, rows = 5_000_000) {
  const lines = [];
  for (const names of [NAMES, NARROW])
    await inFolder(within, async (folder) => {
      const file = path.join(folder, "orders.csv");
      await write(file, csv(rows, names));
      let peak = 0;
      const [shell, own] = await medians([
        () =>
          inFolder(folder, async (store) => {
            const copy = path.join(store, "shell.sqlite");
            return (await run(["sqlite3", copy, `.import --csv "${file}" orders`])).seconds;
          }),
        () =>
          inFolder(folder, async (store) => {
            const { seconds, megabytes } = await importing(file, store);
            peak = Math.max(peak, megabytes);
            return seconds;
          }),
      ]);
      lines.push([
        `${names.length} columns, ${whole(statSync(file).size / 1e6)} MB`,
        `${shell.toFixed(1)} s`,
        `${own.toFixed(1)} s`,
        times(own / shell),
        `${whole(peak)} MB`,
      ]);
    });
  report(
    `Import of ${whole(rows)} rows`,
    ["CSV", "sqlite3 .import", "Rowseek", "Ratio", "Memory"],
    lines,
  );
}

/** The time and memory that an import of 2 GB takes, in each format. */
export async function benchFormats(within) {
  const lines = [];
  for (const [format, [name, rowBytes, writeFile]] of Object.entries(FORMATS))
    await inFolder(within, async (folder) => {
      const [file, rows] = [path.join(folder, name), Math.round(2e9 / rowBytes)];
      const bytes = (await writeFile(file, rows)) ?? statSync(file).size;
      const { seconds, megabytes } = await importing(file, folder);
      lines.push([
        format,
        `${whole(bytes / 1e6)} MB`,
        whole(rows),
        `${whole(seconds)} s`,
        `${whole(megabytes)} MB`,
      ]);
      // This part is long, so each result is shown as it comes.
      console.error(lines.at(-1).join(", "));
    });
  report("Import of 2 GB", ["Format", "Size", "Rows", "Time", "Memory"], lines);
}
