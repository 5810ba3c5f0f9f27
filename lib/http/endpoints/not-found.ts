import { Failure } from "@/lib/shared/failure";
import type { Reply } from "../response/reply";

export async function getNothing(): Promise<Reply> {
  throw new Failure("not-found", "There is no such route. Start at /api/tables.");
}
