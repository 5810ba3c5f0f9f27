import { hash } from "node:crypto";

export const DIGEST_LENGTH = 24;

/** Returns a short hash of any text. Released cursors and stores hold these, so the method can never change. */
export function digestOf(text: string): string {
  return hash("sha256", text, "hex").slice(0, DIGEST_LENGTH);
}
