/** What a request's Accept header asks for. */
import Negotiator from "negotiator";
import { Failure } from "@/lib/shared/failure";

export const JSON_API = "application/vnd.api+json";
export const CURSOR_PROFILE = "https://jsonapi.org/profiles/ethanresnick/cursor-pagination/";

const PROFILE = /;\s*profile=("[^"]*"|[^,;]*)/gi;

export function wantsJsonApi(accept: string | null | undefined): boolean {
  if (!accept?.toLowerCase().includes(JSON_API)) return false;
  // The negotiator takes a type with a parameter that is not on offer for another type.
  const headers = { accept: accept.replace(PROFILE, "") };
  return new Negotiator({ headers }).mediaType(["application/json", JSON_API]) === JSON_API;
}

/**
 * Refuses a client that accepts JSON:API only with an extension or another parameter, as the specification requires.
 */
export function refuseUnknownJsonApi(accept: string | null): void {
  const types =
    accept
      ?.replace(PROFILE, "")
      .replace(/"[^"]*"/g, "")
      .split(",") ?? [];
  const isModified = (type: string): boolean =>
    /^\s*application\/vnd\.api\+json\s*;(?!\s*q=)/i.test(type);
  if (types.length > 0 && types.every(isModified))
    throw new Failure(
      "not-acceptable",
      `No extension or parameter of ${JSON_API} is supported, except profile.`,
    );
}
