import { availableParallelism } from "node:os";
import { extend } from "@/lib/shared/extend";
import { aborted } from "@/lib/shared/failure";
import { toFailure } from "./errors";
import { QueryProcess } from "./query-process";

/** One process answers and one is spare, so that a slow statement delays nobody while a third starts. */
const MIN_PROCESSES = 2;
const MAX_PROCESSES = 16;
/** Work that has run this long is slow: its process no longer counts towards the minimum. */
const SLOW_MS = 100;
/** Beside this many slow statements, quick work may be late only because it waits for a processor. */
const BUSY_PROCESSORS = availableParallelism();
const SLOW_WHEN_BUSY_MS = 1000;
const IDLE_MS = 30_000;

export interface RequestOptions {
  /** Whether the work may be slow. Such work never gets the last process that is free for quick work. */
  maybeSlow: boolean;
  /** Whether its time limit is too short for starting another process in its place to be worth the memory. */
  isBrief: boolean;
  /** Withdraws the request, or ends the process if the work has turned slow. */
  stop: AbortSignal;
}

interface Request extends RequestOptions {
  grant(process: QueryProcess): void;
  refuse(reason: unknown): void;
}

/** Runs work on a pool of query processes, and starts more as slow work ties them up. */
export class ProcessPool {
  private readonly processes = new Set<QueryProcess>();
  /** The most used is last, and is used first: its cache is warm, and V8 has optimized its code. */
  private readonly idle: QueryProcess[] = [];
  private readonly busy = new Map<QueryProcess, "quick" | "doubtful" | "slow">();
  private readonly waiting: Request[] = [];
  private readonly trimmer = setInterval(() => this.trim(), IDLE_MS).unref();
  private closed = false;

  constructor(private readonly file: string) {}

  async withProcess<T>(
    terms: RequestOptions,
    work: (process: QueryProcess) => Promise<T>,
  ): Promise<T> {
    if (this.closed) throw aborted();
    const { stop } = terms;
    const process =
      (this.waiting.length === 0 && this.take(terms)) || (await this.waitForProcess(terms));
    // Quick work is left to finish even when it is not wanted, since a new process costs more.
    const kill = (): void => process.kill();
    const turnsSlow = setTimeout(
      () => {
        if (stop.aborted) kill();
        stop.addEventListener("abort", kill);
        this.busy.set(process, terms.isBrief ? "doubtful" : "slow");
        this.dispatch();
      },
      !terms.maybeSlow && this.countBusy("slow") >= BUSY_PROCESSORS ? SLOW_WHEN_BUSY_MS : SLOW_MS,
    );
    try {
      return await work(process);
    } catch (error) {
      // Closing ends the processes, which is no fault of the file's.
      throw this.closed ? aborted() : error;
    } finally {
      clearTimeout(turnsSlow);
      stop.removeEventListener("abort", kill);
      this.busy.delete(process);
      if (process.alive) this.putIdle(process);
      else this.processes.delete(process);
      this.dispatch();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.trimmer);
    for (const request of this.waiting.splice(0)) request.refuse(aborted());
    for (const process of this.processes) process.kill();
    await Promise.all([...this.processes].map(({ ended }) => ended));
  }

  private countBusy(state: "quick" | "slow"): number {
    return [...this.busy.values()].filter((held) => held === state).length;
  }

  /** Takes an idle process, if this work may have one now. */
  private take({ maybeSlow }: RequestOptions): QueryProcess | undefined {
    if (maybeSlow && this.idle.length + this.countBusy("quick") < 2) return undefined;
    const process = this.idle.pop();
    if (process) this.busy.set(process, maybeSlow ? "doubtful" : "quick");
    return process;
  }

  private putIdle(process: QueryProcess): void {
    const position = this.idle.findLastIndex(({ jobs }) => jobs <= process.jobs);
    this.idle.splice(position + 1, 0, process);
  }

  private waitForProcess(terms: RequestOptions): Promise<QueryProcess> {
    const { stop } = terms;
    return new Promise((grant, refuse) => {
      const request = extend(terms, { grant, refuse });
      stop.addEventListener("abort", () => remove(this.waiting, request) && refuse(stop.reason));
      this.waiting.push(request);
      this.dispatch();
    });
  }

  private dispatch(): void {
    if (this.closed) return;
    for (const request of [...this.waiting]) {
      if (this.idle.length === 0) break;
      const process = this.take(request);
      if (!process) continue;
      remove(this.waiting, request);
      request.grant(process);
    }
    const wanted = Math.min(MIN_PROCESSES + this.countBusy("slow"), MAX_PROCESSES);
    while (this.processes.size < wanted) void this.start();
  }

  private async start(): Promise<void> {
    const process = new QueryProcess(this.file);
    this.processes.add(process);
    void process.ended.then(() => {
      this.processes.delete(process);
      if (remove(this.idle, process) && this.waiting.length > 0) this.dispatch();
    });
    const answer = await process.started;
    if (!("error" in answer)) {
      this.putIdle(process);
      this.dispatch();
      return;
    }
    // The next statement tries again, so a file that cannot be opened causes no loop of restarts.
    process.kill();
    this.processes.delete(process);
    for (const request of this.waiting.splice(0)) request.refuse(toFailure(answer.error));
  }

  private trim(): void {
    for (const process of this.idle.splice(0, Math.max(0, this.idle.length - MIN_PROCESSES)))
      process.kill();
  }
}

function remove<T>(items: T[], item: T): boolean {
  const position = items.indexOf(item);
  if (position >= 0) items.splice(position, 1);
  return position >= 0;
}
