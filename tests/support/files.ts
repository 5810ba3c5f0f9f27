import BetterSqlite from "better-sqlite3";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterEach, beforeEach } from "vitest";
import { runImport } from "../../lib/cli/import";
import { storeFile } from "../../lib/db/store/store";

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
    /** Imports one file as "t", and gives what was stored and said. */
    async read(content, options = {}, name = "t.csv") {
      let said = "";
      const given = { dataDir: folder.path, table: "t", ...options };
      await runImport([folder.write(name, content)], given, "named", (text) => (said += text));
      const columns = folder.query("SELECT name, type FROM pragma_table_info('t')");
      return {
        names: columns.map(([column]) => column),
        types: columns.map(([, type]) => type),
        rows: folder.query("SELECT * FROM t ORDER BY _rowid_"),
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
