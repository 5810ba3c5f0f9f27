/**
 * Tests run in several processes, and share one server for each database. The runner's own process
 * starts a server only when a test asks for it, so a run that needs none does not wait for one.
 */
import { once } from "node:events";
import { createServer } from "node:http";

/** Answers the tests' requests for servers, and returns the function that stops them all. */
export async function provideServers(databases) {
  const started = new Map();
  const provider = createServer(async (request, response) => {
    const database = databases.find(({ name }) => request.url === `/${encodeURIComponent(name)}`);
    try {
      if (!started.has(database)) started.set(database, database.startServer());
      response.end((await started.get(database)).url);
    } catch (error) {
      response.writeHead(500).end(String(error));
    }
  });
  await once(provider.listen(0, "127.0.0.1"), "listening");
  process.env.ROWSEEK_TEST_SERVERS = `http://127.0.0.1:${provider.address().port}`;
  return async () => {
    provider.close().closeAllConnections();
    for (const { value: server } of await Promise.allSettled(started.values()))
      await server?.stop();
  };
}

const urls = new Map();

/** Returns the URL that this database's `startServer` gave. */
export async function serverUrlOf({ name }) {
  if (!urls.has(name)) {
    const response = await fetch(`${process.env.ROWSEEK_TEST_SERVERS}/${encodeURIComponent(name)}`);
    const text = await response.text();
    if (!response.ok) throw new Error(`${name} did not start: ${text}`);
    urls.set(name, text);
  }
  return urls.get(name);
}
