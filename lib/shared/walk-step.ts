/** A request's address in two parts: what all the pages of its walk have in common, and its own cursors, undecoded. */
export interface WalkStep {
  walk: string;
  cursors: string[];
}
