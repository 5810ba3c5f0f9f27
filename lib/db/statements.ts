import type { Values } from "../paging/place";
import type { Dialect } from "./dialect";
import { pageStatement, type Shape } from "./page-statement";
import type { Sql } from "./sql";
import type { Branch, Copy, Row, Run, Runner, RunOptions, Write } from "./types";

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
    const rows = await run<{ json: string; place: string; cut?: string; extra?: bigint }>(
      pageStatement(dialect, branches, shape),
    );
    return rows.map(({ json, place, cut, extra }) => ({
      json: dialect.decodeJson(json),
      withheld: json[0] === "{" ? undefined : Number(json),
      cut: cut?.includes("1") ? shape.fields.filter((_, i) => cut[i] === "1") : [],
      extra: Number(extra),
      values: () =>
        (JSON.parse(json[0] === "{" ? place : "[]") as Values).map((value, i) =>
          value === null ? null : dialect.decodeValue(shape.order[i]!.column, value),
        ),
    }));
  }
}

function inLane<T>(options: RunOptions, work: (options: RunOptions) => Promise<T>): Promise<T> {
  return options.lane
    ? options.lane.admit(options, (timeoutMs) => work({ ...options, timeoutMs }))
    : work(options);
}
