import type { Write } from "../db/runner";
import { logError } from "../log";
import { encode } from "./addresses";
import { toProblem } from "./problems";
import { STREAM_HEADERS, stopWith } from "./streams";

/**
 * Streams a file at the client's pace. The status waits for the first bytes, so an early failure is an
 * ordinary error. A later one breaks the connection, so that half a file is never taken for the whole.
 */
export function downloadResponse(
  file: { name: string; type: string },
  caller: AbortSignal | undefined,
  produce: (write: Write, signal: AbortSignal) => Promise<void>,
): Promise<Response> {
  const stop = stopWith(caller);
  let output: ReadableStreamDefaultController<Uint8Array>;
  let taken = (): void => {};
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => void (output = controller),
    pull: () => taken(),
    cancel: () => stop.abort(),
  });
  stop.signal.addEventListener("abort", () => taken());
  const headers = {
    ...STREAM_HEADERS,
    "content-type": file.type,
    "content-disposition": attachment(file.name),
  };

  return new Promise((respond, refuse) => {
    let response: Response | undefined;
    const begin = (): void => respond((response ??= new Response(body, { headers })));
    const write: Write = async (chunk) => {
      if (stop.signal.aborted) return;
      begin();
      output.enqueue(chunk);
      if (output.desiredSize! <= 0) await new Promise<void>((resume) => (taken = resume));
    };
    produce(write, stop.signal).then(
      () => {
        begin();
        if (!stop.signal.aborted) output.close();
      },
      (error: unknown) => {
        if (!response) refuse(error);
        else if (!stop.signal.aborted) output.error(reported(error));
        stop.abort();
      },
    );
  });
}

/** Logs why a download broke off. Next.js prints the stack of any error but an abort, which is no line of the log. */
function reported(error: unknown): DOMException {
  const message = `A download broke off. ${toProblem(error).detail}`;
  logError(message);
  return new DOMException(message, "AbortError");
}

/** RFC 6266: the name in full, after a plain one for clients that read no other. */
function attachment(name: string): string {
  const safe = name.replace(/[\p{C}/\\:*?"<>|]|^\./gu, "_");
  return `attachment; filename="${safe.replace(/[^\w .-]/g, "_")}"; filename*=UTF-8''${encode(safe)}`;
}
