/** The ways a statement ends early, in the same words on every database. */
import { Failure } from "../failure";

export function timedOut(timeoutMs: number): Failure {
  return new Failure(
    "timeout",
    `The query ran out of its ${timeoutMs / 1000} seconds and was stopped.`,
  );
}

export function stale(): Failure {
  return new Failure("stale", "The table's definition is changing. Try again.");
}

export function busy(): Failure {
  return new Failure("unavailable", "Every database connection is busy. Try again.");
}

export function unreadable(reason: string): Failure {
  return new Failure("unreadable", `The database cannot read this table: ${reason}`);
}

export function noStreams(): never {
  throw new Error("Landmarks and exports need a connection of Rowseek's own.");
}
