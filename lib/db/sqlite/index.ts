import { Failure, isFailure } from "../../failure";
import { Database } from "../database";
import { sqliteDialect } from "./dialect";
import { SqliteRunner } from "./runner";
import { resolveSource } from "./source";

export { label } from "./source";
export { writeSample } from "./synthetic";

export async function open(source: string, replica?: string): Promise<Database> {
  if (replica !== undefined)
    throw new Failure("invalid", "--replica goes with a PostgreSQL database.");
  const file = resolveSource(source);
  const database = new Database(sqliteDialect, new SqliteRunner(file));
  try {
    await database.ping({ timeoutMs: 30_000 });
    return database;
  } catch (error) {
    await database.close();
    throw isFailure(error)
      ? new Failure(error.kind, `Cannot open ${file}: ${error.message.replace(/^.*?: /, "")}`)
      : error;
  }
}
