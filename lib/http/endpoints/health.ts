import { Failure, isFailure } from "@/lib/shared/failure";
import type { ApiRequest } from "../handler";
import { dataReply, type Reply } from "../response/reply";

const TIMEOUT_MS = 3000;

export async function getHealth({ context }: ApiRequest): Promise<Reply> {
  try {
    await context.database.ping({ timeoutMs: TIMEOUT_MS, signal: context.signal });
  } catch (error) {
    // To a load balancer, 503 means "not this instance", whether or not the cause will pass.
    throw isFailure(error)
      ? new Failure("unavailable", error.message, { lasting: error.kind === "refused" })
      : error;
  }
  return dataReply({ status: "ok" });
}
