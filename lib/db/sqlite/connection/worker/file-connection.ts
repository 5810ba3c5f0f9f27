/** A query process's read-only connection to the file as it is now. */
import BetterSqlite from "better-sqlite3";
import { realpathSync, type BigIntStats } from "node:fs";
import { pathToFileURL } from "node:url";
import { digestOf } from "@/lib/shared/digest";
import { decodeValue } from "../../compile/stored-values";
import { isInWalMode } from "../file";
import { mayMakeWal, removeStrayWal, statOf } from "./wal";

/**
 * How the file is read. `locked` is SQLite's usual way in rollback mode, and `wal` its usual way in WAL mode.
 * `unlocked` is for a file in WAL mode that no writer has open: it is opened as immutable, so no `-wal` or `-shm` file
 * is made.
 */
type Mode = "locked" | "wal" | "unlocked";

/** Two writes this close together may leave a file with the same time. */
const CLOCK_TICK_MS = 20;

export class FileConnection {
  readonly driver: BetterSqlite.Database;
  readonly mode: Mode;
  private readonly realFile: string;
  private readonly opened: BigIntStats;
  private readonly cookie: BetterSqlite.Statement;
  private schema = { cookie: undefined as unknown, digest: "" };
  private exporting: { secret: unknown; onRow(row: string): void } | undefined;

  /**
   * `needsSnapshot` asks for a snapshot that other programs' writes cannot spoil. The WAL files are then made, if that cannot
   * lock the owner out.
   */
  constructor(
    private readonly file: string,
    needsSnapshot: boolean,
  ) {
    this.realFile = realpathSync(file);
    this.opened = statOf(this.realFile)!;
    const log = statOf(`${this.realFile}-wal`);
    const mayMake = mayMakeWal(this.realFile, this.opened);
    this.mode = !isInWalMode(this.realFile)
      ? "locked"
      : this.hasWriter || (needsSnapshot && mayMake)
        ? "wal"
        : "unlocked";
    const query = this.mode === "unlocked" ? "?immutable=1" : mayMake ? "" : "?readonly_shm=1";
    // There is no busy timeout here. The caller retries with a new connection, since the WAL files may have gone
    // meanwhile.
    this.driver = new BetterSqlite(pathToFileURL(this.realFile).href + query, {
      readonly: true,
      timeout: 0,
    }).defaultSafeIntegers();
    try {
      this.setUp();
      this.cookie = this.driver.prepare("PRAGMA schema_version").pluck();
    } catch (error) {
      this.driver.close();
      if (log && !mayMake) removeStrayWal(this.realFile, log);
      throw error;
    }
  }

  /** How long to wait before reading, so that any later write gives the file another time. */
  get settlingMs(): number {
    const age = Date.now() - Number(this.opened.ctimeMs);
    return this.mode === "unlocked" && Math.abs(age) < CLOCK_TICK_MS ? CLOCK_TICK_MS : 0;
  }

  /** Whether the file was replaced, or has to be read in another way by now. */
  get isOutdated(): boolean {
    const now = statOf(this.file);
    if (this.mode === "wal") return now?.ino !== this.opened.ino;
    // A copy written over a file may have the change counter that SQLite goes by, but not its time.
    return !this.isSame(now) || (this.mode === "unlocked" && this.hasWriter);
  }

  /** Whether the file changed under a read that held no lock. What was read is then worthless. */
  get changedDuringRead(): boolean {
    return this.mode === "unlocked" && !this.isSame(statOf(this.file));
  }

  /**
   * Returns a digest of the schema's text. SQLite's own counter would not do, since a replacement file may have the
   * same one.
   */
  readVersion(): string {
    const cookie = this.cookie.get();
    if (cookie !== this.schema.cookie) {
      const text = this.driver.prepare("SELECT group_concat(sql) FROM sqlite_schema").pluck().get();
      this.schema = { cookie, digest: digestOf(String(text)) };
    }
    return this.schema.digest;
  }

  /** Runs an export's statement, which passes each row to `rowseek_export`. */
  runExport(sql: string, values: unknown[], onRow: (row: string) => void): void {
    this.exporting = { secret: values[0], onRow };
    try {
      this.driver.prepare(sql).get(values);
    } finally {
      this.exporting = undefined;
    }
  }

  private get hasWriter(): boolean {
    const log = statOf(`${this.realFile}-wal`);
    return !!log && (log.size > 0n || !!statOf(`${this.realFile}-shm`));
  }

  private isSame(now: BigIntStats | undefined): boolean {
    const { ino, size, ctimeNs } = this.opened;
    return now?.ino === ino && now.size === size && now.ctimeNs === ctimeNs;
  }

  private setUp(): void {
    const { driver } = this;
    driver.pragma("query_only = ON");
    // The system caches the file once, for all the processes.
    driver.pragma("cache_size = -4000");
    const pure = { deterministic: true, directOnly: true };
    driver.function("rowseek_digest", pure, (value: string | null, utf8: unknown) =>
      value === null ? null : digestOf(decodeValue(value, Boolean(utf8))),
    );
    // The driver decodes its argument as it does a page, with U+FFFD for invalid bytes.
    driver.function("rowseek_as_shown", pure, (text: unknown) => text);
    driver.function("rowseek_export", { directOnly: true }, (secret: unknown, row: string) => {
      if (this.exporting && secret === this.exporting.secret) this.exporting.onRow(row);
    });
    driver.function("rowseek_version", { directOnly: true }, () => this.schema.digest);
  }
}
