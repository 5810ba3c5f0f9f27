import type { Write } from "@/lib/db/dialect/runner";
import { logError } from "@/lib/shared/log";
import { encode } from "../request/addresses";
import { causeToLog, toProblem } from "./problems";
import { stopWith, STREAM_HEADERS } from "./streams";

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

/**
 * Logs why a download broke off, and returns an abort error. For any other error, Next.js would print a stack into the
 * log.
 */
function reported(error: unknown): DOMException {
  const message = `A download broke off. ${causeToLog(error) ?? toProblem(error).detail}`;
  logError(message);
  return new DOMException(message, "AbortError");
}

/** Writes a Content-Disposition by RFC 6266: an ASCII file name for old clients, then the full one. */
function attachment(name: string): string {
  const safe = name.replace(/[\p{C}/\\:*?"<>|]|^\./gu, "_");
  return `attachment; filename="${safe.replace(/[^\w .-]/g, "_")}"; filename*=UTF-8''${encode(safe)}`;
}
