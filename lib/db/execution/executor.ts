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

  /** Says that a page's statement is coming. Unless it will wait in a queue, the walk's next page may start it early. */
  expect(options: RunOptions): void {
    if (!options.queue) this.seeks.expect(withTableOptions(options));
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

/** Adds the options that every statement on a view or a query needs. */
function withTableOptions(options: RunOptions): RunOptions {
  const { table } = options;
  return table && isComputed(table)
    ? extend(options, { mustRepeat: table.mustRepeat, isTyped: !!table.query?.typed })
    : options;
}

function inQueue<T>(given: RunOptions, work: (options: RunOptions) => Promise<T>): Promise<T> {
  const options = withTableOptions(given);
  return options.queue
    ? options.queue.admit(options, (timeoutMs) =>
        work(extend(options, { timeoutMs, fullTimeoutMs: options.timeoutMs })),
      )
    : work(options);
}
