import { isComputed } from "@/lib/schema/table";
import { extend } from "@/lib/shared/extend";
import type { WalkStep } from "@/lib/shared/walk-step";
import type { Compiler } from "../dialect/compiler";
import type { Dialect } from "../dialect/dialect";
import type { Features } from "../dialect/features";
import type { ExportOptions, Run, Runner, RunOptions, Write } from "../dialect/runner";
import type { Sql } from "../sql/fragments";
import { EarlySeeks } from "./early-seeks";

/** What the shared readers work with: a dialect with every feature filled in, and a way to run its SQL. */
export interface Backend extends Dialect {
  features: Features;
  executor: Executor;
}

/** Hands statements to a runner, once they have had their turn in the queue that their options name. */
export class Executor {
  private readonly seeks: EarlySeeks;

  constructor(
    private readonly runner: Runner,
    compiler: Compiler,
  ) {
    this.seeks = new EarlySeeks(runner, compiler);
  }

  /** Returns a function that runs statements with these options. Each statement queues by itself. */
  with(options: RunOptions): Run {
    return (statement) => inQueue(options, (admitted) => this.seeks.run(statement, admitted));
  }

  /** Tells the runner that a statement is coming, unless that will first wait in a queue. */
  async expect(options: RunOptions): Promise<void> {
    if (!options.queue) await inQueue(options, async (own) => this.seeks.expect(own));
  }

  expectAsBefore(step: WalkStep, signal: AbortSignal): Promise<void> | undefined {
    return this.seeks.startAsBefore(step, signal);
  }

  snapshot<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
    return inQueue(options, (admitted) => this.runner.snapshot(admitted, work));
  }

  stream(statement: Sql, output: ExportOptions, options: RunOptions, write: Write): Promise<void> {
    return inQueue(options, (admitted) => this.runner.stream(statement, output, admitted, write));
  }
}

function inQueue<T>(given: RunOptions, work: (options: RunOptions) => Promise<T>): Promise<T> {
  const { table } = given;
  const options =
    table && isComputed(table)
      ? extend(given, { mustRepeat: table.mustRepeat, isTyped: !!table.query?.typed })
      : given;
  return options.queue
    ? options.queue.admit(options, (timeoutMs) =>
        work(extend(options, { timeoutMs, fullTimeoutMs: options.timeoutMs })),
      )
    : work(options);
}
