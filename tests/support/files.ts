import BetterSqlite from "better-sqlite3";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { afterEach, beforeEach } from "vitest";
import { runImport } from "@/lib/cli/import";
import { storeFile } from "@/lib/import/store/store";

/** A new folder for each test, which is also the data folder. */
export function withFolder() {
  const folder = {
    write(name, content) {
      const file = path.join(folder.path, name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, content);
      return file;
    },
    /** Asks the store itself. Rows are arrays. */
    query(sql) {
      const connection = new BetterSqlite(folder.store, { fileMustExist: true });
      try {
        return connection.prepare(sql).raw().all();
      } finally {
        connection.close();
      }
    },
    /** Imports one file as "t" unless the options name a table, and gives what was stored and said. */
    async read(content, options = {}, name = "t.csv") {
      let said = "";
      const given = { dataDir: folder.path, table: "t", ...options };
      await runImport([folder.write(name, content)], given, "named", (text) => (said += text));
      const columns = folder.query(`SELECT name, type FROM pragma_table_info('${given.table}')`);
      return {
        names: columns.map(([column]) => column),
        types: columns.map(([, type]) => type),
        rows: folder.query(`SELECT * FROM ${given.table} ORDER BY _rowid_`),
        said,
      };
    },
  };
  beforeEach(() => {
    folder.path = mkdtempSync(path.join(tmpdir(), "rowseek-files-"));
    folder.store = storeFile(folder.path);
  });
  afterEach(() => rmSync(folder.path, { recursive: true }));
  return folder;
}

/** Writes a zip archive of named contents. `claimed` takes the place of each one's true size. */
export function zipOf(files, claimed = undefined) {
  const fields = (...pairs) =>
    Buffer.concat(
      pairs.map(([value, width]) => {
        const bytes = Buffer.alloc(width);
        bytes.writeUIntLE(value, 0, width);
        return bytes;
      }),
    );
  let [body, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [text, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(text), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    // The version, UTF-8 names, deflate and a time, and then what describes the content.
    const header = Buffer.concat([
      fields([20, 2], [0x800, 2], [8, 2], [0x210000, 4], [crc32(bytes), 4]),
      fields([packed.length, 4], [claimed ?? bytes.length, 4], [name.length, 2], [0, 2]),
    ]);
    const place = fields([0, 6], [0, 4], [body.length, 4]);
    directory = Buffer.concat([directory, Buffer.from("PK\x01\x02\x14\0"), header, place, name]);
    body = Buffer.concat([body, Buffer.from("PK\x03\x04"), header, name, packed]);
  }
  const count = Object.keys(files).length;
  const end = fields(
    [0, 4],
    [count, 2],
    [count, 2],
    [directory.length, 4],
    [body.length, 4],
    [0, 2],
  );
  return Buffer.concat([body, directory, Buffer.from("PK\x05\x06"), end]);
}
