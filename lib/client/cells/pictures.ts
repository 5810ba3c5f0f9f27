/** SVG is left out, since it can hold scripts and links. */
const SIGNATURES = {
  png: /^\x89PNG\r\n/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8[79]a/,
  webp: /^RIFF.{4}WEBP/s,
};

/** Returns the kind of picture that these bytes begin as, if any. */
export function pictureType(base64: string): string | undefined {
  const start = atob(base64.slice(0, 16));
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
}
