import { fixtures } from "./databases";
import { provideServers } from "./databases/servers";

/** Vitest and Playwright both call this before their first test, and call its result after their last. */
export default function setup() {
  return provideServers(fixtures);
}
