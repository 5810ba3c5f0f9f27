import compression from "compression";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { constants } from "node:zlib";
import { isLoopback } from "./cross-site";
import { isApi } from "./paths";

/** At the usual levels, compressing a page takes longer than reading it. */
const compress = compression({
  level: 1,
  chunkSize: 128 * 1024,
  brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } },
}) as (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

const FORWARDED = /^(forwarded$|x-forwarded-|x-real-ip$|via$)/;

/**
 * Compresses responses. Unless `always` is set, it leaves out the API's to a client on this machine, which would wait
 * longer for the compression than for the bytes.
 */
export function withCompression(app: RequestListener, always: boolean): RequestListener {
  return (request, response) => {
    if (!always && isApi(request.url!) && isDirect(request)) app(request, response);
    else compress(request, response, () => app(request, response));
  };
}

function isDirect({ socket, headers }: IncomingMessage): boolean {
  return (
    isLoopback(socket.remoteAddress ?? "") &&
    !Object.keys(headers).some((name) => FORWARDED.test(name))
  );
}
