import { Failure } from "../../failure";
import type { DriverError } from "../driver-error";
import { unreadable } from "../stops";

export function toFailure({ code, message }: DriverError): Failure {
  if (code && /^SQLITE_(BUSY|LOCKED)/.test(code)) {
    return new Failure("unavailable", "Another program has the database locked. Try again.");
  }
  if (!code || /^SQLITE_(CANTOPEN|IOERR|NOTADB|READONLY|NOMEM|FULL|PROTOCOL)/.test(code)) {
    return new Failure("unavailable", `The database file cannot be read: ${message}.`);
  }
  return unreadable(message);
}
