import { expect, onTestFinished } from "vitest";
import { rowseek, startServer } from "./command";

/** Starts the built command, for as long as the test lasts. */
export async function serve(args, options) {
  const server = await startServer(args, options);
  onTestFinished(() => server.stop());
  return server;
}

/** Checks that the command fails with one line that matches `message`, and shows no password. */
export async function expectFailure(args, message, cwd) {
  const { code, stdout, stderr } = await rowseek(args, { cwd, env: { ROWSEEK_PORT: "0" } });
  expect({ code, stdout, lines: stderr.trim().split("\n") }).toEqual({
    code: 1,
    stdout: "",
    lines: [expect.stringMatching(message)],
  });
  expect(stderr).not.toContain("s3cret");
}

/** Follows `next` over HTTP. `between` may change each link before it is followed. */
export async function idsFrom(link, between = async (next) => next) {
  const ids = [];
  while (link) {
    const response = await fetch(link);
    const { data, links, detail } = await response.json();
    if (!response.ok) throw new Error(`${response.status} ${detail}`);
    ids.push(...data.map(({ id }) => id));
    link = links.next && (await between(links.next));
  }
  return ids;
}

export const upTo = (last, first = 1) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);
