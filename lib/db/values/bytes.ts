/** Converts base64, in either alphabet, to hex. Returns null if the text is not base64. */
export function base64ToHex(text: string): string | null {
  const bytes = Buffer.from(text, "base64");
  const bare = text.replace(/=+$/, "").replaceAll("+", "-").replaceAll("/", "_");
  return bytes.toString("base64url") === bare ? bytes.toString("hex") : null;
}

/** Whether this is base64 exactly as the API writes it: the standard alphabet, with padding. */
export function isShownBase64(text: string): boolean {
  return Buffer.from(text, "base64").toString("base64") === text;
}

export const SHOWN_BYTES = String.raw`\{\s*"base64"\s*:\s*"([^"]*)"\s*\}`;

/** Takes the base64 out of `{"base64": "…"}`, which is how the API shows bytes. Returns null for any other text. */
export function unwrapBytes(text: string): string | null {
  return new RegExp(`^${SHOWN_BYTES}$`).exec(text)?.[1] ?? null;
}
