import { Failure, isFailure } from "../../failure";
import type { Runner, RunOptions } from "../runner";
import type { Sql } from "../sql";

/** Sends whatever takes a turn in a lane to the replica. If that is away, the work fails, and spares the primary. */
export function withReplica(primary: Runner, replica: Runner, ping: Sql): Runner {
  async function route<T>(
    options: RunOptions,
    work: (runner: Runner, options: RunOptions) => Promise<T>,
  ): Promise<T> {
    if (!options.lane) return work(primary, options);
    // A table's version is made of transaction ids, which only a physical replica shares.
    if (options.table) await primary.run(ping, options);
    return work(replica, { ...options, table: undefined }).catch((error: unknown) => {
      throw isFailure(error, "unavailable", "unreadable", "bad-value")
        ? new Failure(error.kind, `On the replica: ${error.message}`)
        : error;
    });
  }
  return {
    run: (statement, options) => route(options, (runner, own) => runner.run(statement, own)),
    snapshot: (options, work) => route(options, (runner, own) => runner.snapshot(own, work)),
    copy: (statement, copy, options, write) =>
      route(options, (runner, own) => runner.copy(statement, copy, own, write)),
    close: async () => void (await Promise.all([primary.close(), replica.close()])),
  };
}
