import { once } from "node:events";
import { createServer, request as forward } from "node:http";

/** A reverse proxy on loopback. `route` gives each request's `{url, headers}`, or nothing for a 404. */
export async function startProxy(route) {
  const server = createServer((request, response) => {
    const target = route(request);
    if (!target) return response.writeHead(404).end();
    const options = { method: request.method, headers: { ...request.headers, ...target.headers } };
    const onward = forward(target.url, options, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on("error", () => response.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
