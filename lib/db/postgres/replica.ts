import { type Sql } from "../sql";
import type { Runner, RunOptions } from "../types";

/** Sends whatever takes a turn in a lane to the replica. If that is away, the work fails, and spares the primary. */
export function withReplica(primary: Runner, replica: Runner, ping: Sql): Runner {
  async function choose(options: RunOptions): Promise<[Runner, RunOptions]> {
    if (!options.lane) return [primary, options];
    // A table's version is made of transaction ids, which only a physical replica shares.
    if (options.table) await primary.run(ping, options);
    return [replica, { ...options, table: undefined }];
  }
  return {
    run: (statement, options) =>
      choose(options).then(([runner, own]) => runner.run(statement, own)),
    snapshot: (options, work) =>
      choose(options).then(([runner, own]) => runner.snapshot(own, work)),
    copy: (statement, copy, options, write) =>
      choose(options).then(([runner, own]) => runner.copy(statement, copy, own, write)),
    close: async () => void (await Promise.all([primary.close(), replica.close()])),
  };
}
