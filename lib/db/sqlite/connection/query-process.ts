import { fork, type ChildProcess } from "node:child_process";
import type { Readable } from "node:stream";
import type { Write } from "@/lib/db/dialect/runner";
import { installedFile } from "@/lib/shared/installation";
import { EXPORT_PIPE, fromMessage, type Answer, type Job, type Message } from "./messages";

const DIED: Answer = { error: { code: undefined, message: "its query process ended" } };

/** The server's handle on one query process. Every job gets an answer, even if the process dies. */
export class QueryProcess {
  /** The first answer: no rows once the process is ready, else why it is not. */
  readonly started: Promise<Answer>;
  readonly ended: Promise<void>;
  /** How many jobs it has been given. */
  jobs = 0;
  private readonly child: ChildProcess;
  private deliver: (answer: Answer) => void = () => {};

  constructor(file: string) {
    this.child = fork(installedFile("dist/sqlite-worker.js"), [file], {
      serialization: "advanced",
      // Its objects live for one statement, and Prisma's WebAssembly compiles no raw query. Both flags save memory.
      execArgv: ["--max-semi-space-size=2", "--liftoff-only"],
      env: { ...process.env, SQLITE_USE_URI: "1", MALLOC_ARENA_MAX: "1" },
      stdio: ["ignore", "ignore", "inherit", "ipc", "pipe"],
    });
    this.started = new Promise((resolve) => (this.deliver = resolve));
    this.child.on("message", (message: Message) => this.deliver(fromMessage(message)));
    this.ended = new Promise<void>((resolve) => {
      this.child.on("exit", () => resolve()).on("error", () => resolve(this.kill()));
    }).then(() => this.deliver(DIED));
  }

  get alive(): boolean {
    return this.child.connected && !this.child.killed;
  }

  ask(job: Job): Promise<Answer> {
    this.jobs++;
    return new Promise((resolve) => {
      this.deliver = resolve;
      this.child.send(job, (error) => error && resolve(DIED));
    });
  }

  /** Runs an export, and passes on its bytes as they come. It answers once they have all been taken, or on a failure. */
  async download(job: Job, write: Write): Promise<Answer> {
    const pipe = this.child.stdio[EXPORT_PIPE] as Readable;
    let answer: Answer | undefined;
    let wake = (): void => {};
    const onReadable = (): void => wake();
    pipe.on("readable", onReadable);
    void this.ask(job).then((given) => ((answer = given), wake()));
    pipe.on("close", onReadable);
    try {
      // The answer comes by another way than the bytes, and so may come before the last of them.
      for (let taken = 0; !answer || ("rows" in answer && answer.rows[0] !== taken);) {
        const chunk = pipe.read() as Buffer | null;
        if (chunk) {
          taken += chunk.length;
          await write(chunk);
        } else if (pipe.destroyed) return DIED;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      return answer;
    } finally {
      pipe.off("readable", onReadable).off("close", onReadable);
    }
  }

  kill(): void {
    this.child.kill("SIGKILL");
  }
}
