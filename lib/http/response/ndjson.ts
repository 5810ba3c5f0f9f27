import { reportProblem } from "./problems";
import { stopWith, STREAM_HEADERS } from "./streams";

/**
 * Streams lines of JSON as they are produced. The status waits for the first line, so an early failure is
 * an ordinary error. A later one can only be a last line, `{"error": problem}`.
 * Lines are queued, not paced by the client, so a slow client holds no snapshot open: keep them few.
 */
export function ndjsonResponse(
  caller: AbortSignal | undefined,
  produce: (send: (line: unknown) => void, signal: AbortSignal) => Promise<void>,
): Promise<Response> {
  const stop = stopWith(caller);
  let output: ReadableStreamDefaultController<Uint8Array>;
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => void (output = controller),
    cancel: () => stop.abort(),
  });
  const headers = { ...STREAM_HEADERS, "content-type": "application/x-ndjson" };

  return new Promise((respond, refuse) => {
    let started = false;
    let pending = "";
    const flush = (): void => {
      if (pending !== "" && !stop.signal.aborted) output.enqueue(Buffer.from(pending));
      pending = "";
    };
    const send = (line: unknown): void => {
      if (!started) respond(new Response(body, { headers }));
      started = true;
      // Lines found together go out together.
      if (pending === "") queueMicrotask(flush);
      pending += `${JSON.stringify(line)}\n`;
    };
    void produce(send, stop.signal)
      .catch((error: unknown) => (started ? send({ error: reportProblem(error) }) : refuse(error)))
      .then(() => {
        flush();
        if (!stop.signal.aborted) output.close();
      });
  });
}
