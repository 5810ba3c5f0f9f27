import { Failure, isFailure } from "@/lib/shared/failure";
import type { Runner, RunOptions } from "../dialect/runner";
import type { Sql } from "../sql/fragments";

/** Sends queued (slow) work to the replica. If the replica is down that work fails, so it never burdens the primary. */
export function withReplica(primary: Runner, replica: Runner, ping: Sql): Runner {
  async function route<T>(
    options: RunOptions,
    work: (runner: Runner, options: RunOptions) => Promise<T>,
  ): Promise<T> {
    if (!options.queue || options.onPrimary) return work(primary, options);
    // The table's version is checked on the primary. It may be made of transaction ids, which a logical replica does
    // not share.
    if (options.table) await primary.run(ping, options);
    return work(replica, { ...options, table: undefined }).catch((error: unknown) => {
      throw isFailure(error, "unavailable", "refused", "unreadable", "bad-value")
        ? new Failure(error.kind, `On the replica: ${error.message}`)
        : error;
    });
  }
  return {
    run: (statement, options) => route(options, (runner, own) => runner.run(statement, own)),
    snapshot: (options, work) => route(options, (runner, own) => runner.snapshot(own, work)),
    stream: (statement, output, options, write) =>
      route(options, (runner, own) => runner.stream(statement, output, own, write)),
    close: async () => void (await Promise.all([primary.close(), replica.close()])),
  };
}
