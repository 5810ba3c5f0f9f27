import { Failure } from "../failure";

export async function getNothing(): Promise<Response> {
  throw new Failure("not-found", "There is no such route. Start at /api/tables.");
}
