/** What a request's Accept header asks for. */
import Negotiator from "negotiator";

export const JSON_API = "application/vnd.api+json";
export const CURSOR_PROFILE = "https://jsonapi.org/profiles/ethanresnick/cursor-pagination/";

export function wantsJsonApi(accept: string | null | undefined): boolean {
  if (!accept?.toLowerCase().includes(JSON_API)) return false;
  // The negotiator takes a type with a parameter that is not on offer for another type.
  const headers = { accept: accept.replace(/;\s*profile=("[^"]*"|[^,;]*)/gi, "") };
  return new Negotiator({ headers }).mediaType(["application/json", JSON_API]) === JSON_API;
}
