/**
 * The sign-in form, which replaces any page until the browser has given the token. It loads no script or style sheet,
 * so those stay protected too.
 */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Settings } from "@/lib/config/settings";
import { prefixOf } from "./paths";
import { Token } from "./token";

const MAX_FORM_BYTES = 8192;

export async function signIn(
  request: IncomingMessage,
  response: ServerResponse,
  token: Token,
  { baseUrl }: Settings,
): Promise<void> {
  const given = request.method === "POST" ? await readToken(request) : null;
  if (given === null || !token.is(given)) {
    response
      .writeHead(401, {
        "content-type": "text/html; charset=utf-8",
        "www-authenticate": "Bearer",
        "cache-control": "no-store",
      })
      .end(form(given !== null));
    return;
  }
  const prefix = prefixOf(baseUrl);
  response
    .writeHead(303, {
      location: prefix + request.url!,
      "set-cookie": token.session(prefix || "/", !!request.headers.origin?.startsWith("https:")),
    })
    .end();
}

async function readToken(request: IncomingMessage): Promise<string> {
  let body = "";
  for await (const chunk of request) if ((body += chunk).length > MAX_FORM_BYTES) return "";
  return new URLSearchParams(body).get("token")?.trim() ?? "";
}

function form(wrong: boolean): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in · Rowseek</title>
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 15px system-ui, sans-serif }
  form { display: grid; gap: 10px; max-width: 320px; margin: 20vh auto 0 }
  h1, p { margin: 0 }
  h1 { font-size: 20px }
  input, button { font: inherit; padding: 8px }
  [role="alert"] { color: light-dark(#b42318, #ff9c94) }
</style>
<main>
  <form method="post">
    <h1>Sign in to Rowseek</h1>
    <label for="token">Token</label>
    <input id="token" name="token" type="password" autocomplete="current-password" required autofocus>
    ${wrong ? '<p role="alert">That is not the token.</p>' : ""}
    <button>Sign in</button>
  </form>
</main>`;
}
