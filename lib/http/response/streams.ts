/** The headers and cancellation that streamed responses share. */

export const STREAM_HEADERS = {
  // Compression or buffering, here or in a proxy, would hold lines back.
  "cache-control": "no-store, no-transform",
  "x-accel-buffering": "no",
  "x-content-type-options": "nosniff",
};

/** A controller that also fires when the caller goes away. */
export function stopWith(caller: AbortSignal | undefined): AbortController {
  const stop = new AbortController();
  if (caller?.aborted) stop.abort();
  caller?.addEventListener("abort", () => stop.abort());
  return stop;
}
