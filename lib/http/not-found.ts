import { Failure } from "../failure";
import type { Reply } from "./responses";

export async function getNothing(): Promise<Reply> {
  throw new Failure("not-found", "There is no such route. Start at /api/tables.");
}
