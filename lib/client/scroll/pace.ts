/** Chooses `max_age`, `budget_ms` and `patient` for the grid's requests, so that nobody has to know of them. */
import { listOf, withNewer } from "../url-state/query-string";

/** Rows are never older than this, nor older than the last reload or Refresh by more than a second or two. */
const MAX_AGE_SECONDS = 300;
/** Rows age while a request is on its way. If that took them past its `max_age`, a scroll would be sorted again. */
const TRAVEL_SECONDS = 1;
/** A scan's first answer comes at once. Later ones take longer, since each request has a cost of its own. */
const FIRST_BUDGET_MS = 60;
const LATER_BUDGET_MS = 300;

/** The request for the rows that the server renders. It reads them afresh, as a reload should. */
export function pacedOpening(queryString: string): string {
  return withNewer(queryString, { max_age: 0, budget_ms: FIRST_BUDGET_MS });
}

export class Pace {
  /** When fresh rows were last asked for, by `performance.now()`. It is zero when the page began to load. */
  private freshSince = 0;
  private refreshing = false;
  private patientList: string | undefined;

  /** With `afresh`, the first request reads its rows anew, as a query that has just been run should. */
  constructor(afresh: boolean) {
    if (afresh) this.refresh();
  }

  /** Returns the request to send for a page. `opens` is true for a list's first. */
  apply(queryString: string, opens: boolean): string {
    const seconds = Math.ceil((performance.now() - this.freshSince) / 1000);
    const allowed = opens ? seconds : seconds + TRAVEL_SECONDS;
    const maxAge = this.refreshing ? 0 : Math.min(allowed, MAX_AGE_SECONDS);
    this.refreshing = false;
    return withNewer(queryString, {
      max_age: maxAge,
      budget_ms: opens ? FIRST_BUDGET_MS : LATER_BUDGET_MS,
      patient: this.isPatient(queryString) ? "true" : null,
    });
  }

  refresh(): void {
    this.freshSince = performance.now();
    this.refreshing = true;
  }

  /** Whether the person has chosen to wait for this list. The choice ends with any change of filter or order. */
  isPatient(queryString: string): boolean {
    return this.patientList === listOf(queryString);
  }

  setPatient(queryString: string | undefined): void {
    this.patientList = queryString === undefined ? undefined : listOf(queryString);
  }
}
