import { Failure, isFailure } from "../../failure";
import { driverError } from "../driver-error";
import { busy, timedOut, unreadable } from "../stops";

/** SQLSTATE classes that pass: connection, authorisation, rollback, resources, shutdown, I/O, no database. */
const PASSING = /^(08|28|3D|40|53|57|58)/;

export function toFailure(error: unknown, timeoutMs: number): Failure {
  if (isFailure(error)) return error;
  const { code, message } = driverError(error);
  if (code === "55P03") return new Failure("unavailable", "The table is locked. Try again.");
  if (code === "57014") return timedOut(timeoutMs);
  if (
    code === undefined &&
    /Unable to start a transaction|timeout exceeded when trying/.test(message)
  )
    return busy();
  if (/^08/.test(code ?? "") && /could not connect to server/.test(message))
    return new Failure(
      "unavailable",
      "A server that holds part of this table is not answering. Try again.",
    );
  if (code === undefined || PASSING.test(code)) {
    return new Failure("unavailable", "The database is not answering. Try again.");
  }
  // Some types report a malformed value as a syntax error or as an unknown object.
  const kind = /^(22|23|42(601|602|704|883|P01)|3F|0A|54|XX)/.test(code)
    ? "bad-value"
    : "unreadable";
  return new Failure(kind, unreadable(message).message);
}
