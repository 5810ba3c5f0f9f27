/**
 * To read a file in WAL mode, SQLite makes a `-wal` and a `-shm` file beside it, unless a writer has them
 * open already. A reader cannot remove them again, and the owner cannot write while they are another user's.
 */
import { accessSync, constants, rmSync, statSync, type BigIntStats } from "node:fs";
import path from "node:path";

export function statOf(file: string): BigIntStats | undefined {
  return statSync(file, { bigint: true, throwIfNoEntry: false });
}

/** Whether the files that this process would make can be made, and used by all who may write the database. */
export function mayMakeWal(file: string, { uid, gid, mode }: BigIntStats): boolean {
  if (!canWrite(path.dirname(file))) return false;
  const me = process.geteuid?.();
  // Run by root, SQLite gives them to the database's owner. Windows gives them the folder's rights.
  if (me === undefined || me === 0) return true;
  const ownerWrites = (mode & 0o200n) !== 0n;
  const groupWrites = (mode & 0o020n) !== 0n;
  return Number(uid) === me && ownerWrites && (!groupWrites || Number(gid) === process.getegid!());
}

/**
 * If the last writer closes just as a reader opens, SQLite makes the reader a new, empty log. This removes
 * it. `before` is the log that was seen before opening.
 */
export function removeStrayWal(file: string, before: BigIntStats): void {
  const now = statOf(`${file}-wal`);
  const isOurs = Number(now?.uid) === process.geteuid?.() && now?.uid !== before.uid;
  // Where this user can write the database, the log may be that of another of its programs.
  if (isOurs && now!.size === 0n && !canWrite(file)) rmSync(`${file}-wal`, { force: true });
}

function canWrite(file: string): boolean {
  try {
    accessSync(file, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
