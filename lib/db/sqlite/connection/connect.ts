import type { Connection } from "@/lib/db/dialect/driver";
import { Failure, isFailure } from "@/lib/shared/failure";
import { sqliteDialect } from "../dialect";
import { resolveSource } from "./file";
import { SqliteRunner } from "./runner";

export { label } from "./file";
export { writeSample } from "./write-sample";

const FIRST_READ_TIMEOUT_MS = 30_000;

export async function connect(source: string): Promise<Connection> {
  const file = resolveSource(source);
  const [dialect, runner] = [sqliteDialect(true), new SqliteRunner(file)];
  try {
    await runner.run(dialect.introspector.ping, { timeoutMs: FIRST_READ_TIMEOUT_MS });
    return { dialect, runner };
  } catch (error) {
    await runner.close();
    throw isFailure(error)
      ? new Failure(error.kind, `Cannot open ${file}: ${error.message.replace(/^.*?: /, "")}`)
      : error;
  }
}
