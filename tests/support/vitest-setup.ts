import { startPostgres } from "./postgres-server";

/** ROWSEEK_TEST_POSTGRES runs the suite on a server of your own: a superuser's URL with no database. */
export default async function setup() {
  if (process.env.ROWSEEK_TEST_POSTGRES) return;
  const server = await startPostgres();
  process.env.ROWSEEK_TEST_POSTGRES = server.url;
  return server.stop;
}
