import type { Sql } from "../sql";
import { aborted, busy, stale, timedOut } from "../stops";
import type { Runner, RunOptions } from "../types";
import { toFailure } from "./errors";
import type { Answer, Job } from "./messages";
import { QueryProcess } from "./query-process";

/** One to answer and one to spare, so that a slow statement delays nobody while a third starts. */
const MIN_PROCESSES = 2;
const MAX_PROCESSES = 16;
/** A statement that has run this long is slow: its process no longer counts towards the minimum. */
const SLOW_MS = 100;
const IDLE_MS = 30_000;

interface Task {
  job: Job;
  process?: QueryProcess;
  dropped?: true;
  settle(outcome: Answer | Error): void;
}

/** Runs statements in a pool of query processes that grows by one for each slow statement. */
export class SqliteRunner implements Runner {
  private readonly processes = new Set<QueryProcess>();
  private readonly slow = new Set<QueryProcess>();
  /** The most recently used is last, and is used first: its cache is warm. */
  private readonly idle: QueryProcess[] = [];
  private readonly waiting: Task[] = [];
  private readonly trimmer = setInterval(() => this.trim(), IDLE_MS).unref();
  private closed = false;

  constructor(private readonly file: string) {}

  run<Row>(statement: Sql, { timeoutMs, signal, table }: RunOptions): Promise<Row[]> {
    if (signal?.aborted || this.closed) return Promise.reject(aborted());
    return new Promise((resolve, reject) => {
      const task: Task = {
        job: { sql: statement.sql, values: statement.values, version: table?.version },
        settle: (outcome) => {
          clearTimeout(timer);
          signal?.removeEventListener("abort", onAbort);
          if (outcome instanceof Error) reject(outcome);
          else if ("rows" in outcome) resolve(outcome.rows as Row[]);
          else reject("stale" in outcome ? stale() : toFailure(outcome.error));
        },
      };
      const timer = setTimeout(() => {
        task.process?.kill();
        this.drop(task, task.process ? timedOut(timeoutMs) : busy());
      }, timeoutMs);
      const onAbort = (): void => this.drop(task, aborted());
      signal?.addEventListener("abort", onAbort);
      this.waiting.push(task);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.trimmer);
    for (const task of this.waiting.splice(0)) task.settle(aborted());
    for (const process of this.processes) process.kill();
    await Promise.all([...this.processes].map(({ ended }) => ended));
  }

  /** A quick statement is left to finish, since a new process costs more; `execute` ends it if it turns slow. */
  private drop(task: Task, reason: Error): void {
    remove(this.waiting, task);
    task.settle(reason);
    task.dropped = true;
    if (task.process && this.slow.has(task.process)) task.process.kill();
  }

  private dispatch(): void {
    if (this.closed) return;
    while (this.waiting.length > 0 && this.idle.length > 0) {
      void this.execute(this.waiting.shift()!, this.idle.pop()!);
    }
    while (this.processes.size < Math.min(MIN_PROCESSES + this.slow.size, MAX_PROCESSES))
      void this.start();
  }

  private async execute(task: Task, process: QueryProcess): Promise<void> {
    task.process = process;
    const turnsSlow = setTimeout(() => {
      if (task.dropped) process.kill();
      this.slow.add(process);
      this.dispatch();
    }, SLOW_MS);
    task.settle(await process.ask(task.job));
    clearTimeout(turnsSlow);
    this.slow.delete(process);
    if (process.alive) this.idle.push(process);
    else this.processes.delete(process);
    this.dispatch();
  }

  private async start(): Promise<void> {
    const process = new QueryProcess(this.file);
    this.processes.add(process);
    void process.ended.then(() => {
      this.processes.delete(process);
      remove(this.idle, process);
    });
    const answer = await process.started;
    if ("rows" in answer) {
      this.idle.push(process);
      this.dispatch();
      return;
    }
    // The next statement tries again, so a file that cannot be opened causes no loop of restarts.
    process.kill();
    this.processes.delete(process);
    for (const task of this.waiting.splice(0)) task.settle(answer);
  }

  private trim(): void {
    for (const process of this.idle.splice(0, Math.max(0, this.idle.length - MIN_PROCESSES)))
      process.kill();
  }
}

function remove<T>(items: T[], item: T): void {
  const position = items.indexOf(item);
  if (position >= 0) items.splice(position, 1);
}
