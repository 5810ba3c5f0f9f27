/** The bytes of base64 text, in hex; null if the text is not base64. */
export function base64ToHex(text: string): string | null {
  const bytes = Buffer.from(text, "base64");
  const bare = text.replace(/=+$/, "").replaceAll("+", "-").replaceAll("/", "_");
  return bytes.toString("base64url") === bare ? bytes.toString("hex") : null;
}
