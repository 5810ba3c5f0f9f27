import { Failure, isFailure } from "../failure";
import type { Call } from "./handler";
import { dataReply, type Reply } from "./responses";

const TIMEOUT_MS = 3000;

export async function getHealth({ context }: Call): Promise<Reply> {
  try {
    await context.database.ping({ timeoutMs: TIMEOUT_MS, signal: context.signal });
  } catch (error) {
    throw isFailure(error) ? new Failure("unavailable", error.message) : error;
  }
  return dataReply({ status: "ok" });
}
