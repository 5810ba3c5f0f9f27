import type { Dialect } from "./dialect";
import { unpack } from "./packing";
import { pageStatement, type Shape } from "./page-statement";
import type { Copy, Run, Runner, RunOptions, Write } from "./runner";
import type { Sql } from "./sql";
import type { Branch, Row } from "./types";

/** A dialect and its runner: what every reader in this folder is built on. */
export class Statements {
  constructor(
    readonly dialect: Dialect,
    readonly runner: Runner,
  ) {}

  /** Each statement run this way takes its own turn in the options' lane. */
  with(options: RunOptions): Run {
    return (statement) => inLane(options, (admitted) => this.runner.run(statement, admitted));
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return inLane(options, (admitted) => this.runner.snapshot(admitted, work));
  }

  copy(statement: Sql, copy: Copy, options: RunOptions, write: Write): Promise<void> {
    return inLane(options, (admitted) => this.runner.copy(statement, copy, admitted, write));
  }

  async readRows(run: Run, branches: Branch[], shape: Shape): Promise<Row[]> {
    const { dialect } = this;
    const [page] = await run<{ packed: string | null }>(pageStatement(dialect, branches, shape));
    return unpack(dialect, page!.packed, shape);
  }
}

function inLane<T>(options: RunOptions, work: (options: RunOptions) => Promise<T>): Promise<T> {
  return options.lane
    ? options.lane.admit(options, (timeoutMs) => work({ ...options, timeoutMs }))
    : work(options);
}
