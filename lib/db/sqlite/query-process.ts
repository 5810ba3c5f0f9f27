import { fork, type ChildProcess } from "node:child_process";
import { installedFile } from "../../installation";
import type { Answer, Job } from "./messages";

const DIED: Answer = { error: { code: undefined, message: "its query process ended" } };

/** The server's handle on one query process. Every question gets an answer, if only that it died. */
export class QueryProcess {
  /** The first answer: no rows once the process is ready, else why it is not. */
  readonly started: Promise<Answer>;
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;
  private deliver: (answer: Answer) => void = () => {};

  constructor(file: string) {
    this.child = fork(installedFile("dist/sqlite-worker.js"), [file], {
      serialization: "advanced",
      // Its objects live for one statement, and Prisma's WebAssembly compiles no raw query. Both flags save memory.
      execArgv: ["--max-semi-space-size=2", "--liftoff-only"],
      env: { ...process.env, SQLITE_USE_URI: "1", MALLOC_ARENA_MAX: "1" },
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.started = new Promise((resolve) => (this.deliver = resolve));
    this.child.on("message", (answer: Answer) => this.deliver(answer));
    this.ended = new Promise<void>((resolve) => {
      this.child.on("exit", () => resolve()).on("error", () => resolve(this.kill()));
    }).then(() => this.deliver(DIED));
  }

  get alive(): boolean {
    return this.child.connected && !this.child.killed;
  }

  ask(job: Job | "more"): Promise<Answer> {
    return new Promise((resolve) => {
      this.deliver = resolve;
      this.child.send(job, (error) => error && resolve(DIED));
    });
  }

  kill(): void {
    this.child.kill("SIGKILL");
  }
}
