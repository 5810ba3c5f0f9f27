import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { Failure } from "@/lib/shared/failure";

/** Above the API's own limit on a query, so that a long one gets a 414 that says so. */
const MAX_HEADER_BYTES = 64 * 1024;

export async function listen(
  host: string,
  port: number,
  listener: RequestListener,
): Promise<{ server: Server; url: string }> {
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES }, listener);
  // Longer than proxies and clients keep an idle connection, so that they close it and never race us.
  server.keepAliveTimeout = 65_000;
  await new Promise<void>((resolve, reject) => {
    server.once("error", (error) => reject(new Failure("unavailable", explain(error, host, port))));
    server.listen(port, host, resolve);
  });
  return {
    server,
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
  };
}

function explain({ code, message }: NodeJS.ErrnoException, host: string, port: number): string {
  if (code === "EADDRINUSE")
    return `Port ${port} is already in use on ${host}. Choose another with --port.`;
  if (code === "EACCES")
    return `This user may not listen on port ${port}. Choose another with --port.`;
  return `Cannot listen on ${host}: ${message}. Check --host.`;
}
