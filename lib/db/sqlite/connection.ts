import type BetterSqlite from "better-sqlite3";
import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { PrismaClient } from "../../../prisma/generated/sqlite/client";
import { digestOf } from "../../digest";
import { SharingAdapter } from "./adapter";
import { isInWalMode } from "./source";
import { decodeValue } from "./stored";

const LOCK_WAIT_MS = 5000;

/** A query process's read-only connection. */
export class Connection {
  readonly prisma: PrismaClient;
  /** Set once Prisma has run a statement. */
  driver!: BetterSqlite.Database;
  /** The state of a file that is read without locks. */
  private readonly stamp: string | undefined;

  constructor(private readonly file: string) {
    this.stamp = cannotShareWal(file) ? stampOf(file) : undefined;
    // The adapter takes one `file:` off.
    const url = this.stamp ? `file:${pathToFileURL(file).href}?immutable=1` : file;
    const config = { url, readonly: true, fileMustExist: true, timeout: LOCK_WAIT_MS };
    this.prisma = new PrismaClient({
      adapter: new SharingAdapter(config, (opened) => this.setUp(opened)),
    });
  }

  /** Whether another program has written to a file that is read without locks. What was read is then worthless. */
  get isOutdated(): boolean {
    return this.stamp !== undefined && this.stamp !== stampOf(this.file);
  }

  private setUp(opened: BetterSqlite.Database): void {
    this.driver = opened;
    opened.pragma("query_only = ON");
    // The system caches the file once, for all the processes.
    opened.pragma("cache_size = -4000");
    opened.function(
      "rowseek_digest",
      { deterministic: true, directOnly: true },
      (value: string | null, utf8: unknown) =>
        value === null ? null : digestOf(decodeValue(value, Boolean(utf8))),
    );
  }
}

/** To read a file in WAL mode, SQLite makes two more beside it, unless a writer already has. */
function cannotShareWal(file: string): boolean {
  try {
    if (!isInWalMode(file) || existsSync(walOf(file))) return false;
    accessSync(path.dirname(realpathSync(file)), constants.W_OK);
    return false;
  } catch (error) {
    return /^(EACCES|EROFS|EPERM)$/.test((error as NodeJS.ErrnoException).code ?? "");
  }
}

function walOf(file: string): string {
  return `${realpathSync(file)}-wal`;
}

function stampOf(file: string): string {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return String(stats ? [stats.size, stats.mtimeNs, existsSync(walOf(file))] : "gone");
}
