import { createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { digestOf } from "@/lib/shared/digest";

const SESSION_SECONDS = 7 * 24 * 3600;

/** The shared secret. A browser keeps only a signed expiry time, which any instance with the token accepts. */
export class Token {
  /** Cookies know no ports, so servers on one host must not share a name. */
  private readonly cookie: string;

  constructor(
    private readonly secret: string,
    base: string,
  ) {
    this.cookie = `rowseek_${digestOf(base).slice(0, 8)}`;
  }

  /** Whether this is the token. Digests are compared in constant time, so not even its length leaks. */
  is(given: string): boolean {
    return this.same(given, this.secret);
  }

  admits({ authorization = "", cookie = "" }: IncomingHttpHeaders): boolean {
    const bearer = /^Bearer +(.+)$/i.exec(authorization)?.[1];
    if (bearer !== undefined) return this.is(bearer);
    return [...cookie.matchAll(/(?:^|; *)rowseek_\w+=(\d+)\.([\w-]+)/g)].some(
      ([, expires, signature]) =>
        Number(expires) > Date.now() && this.same(signature!, this.signed(expires!)),
    );
  }

  /** A Set-Cookie header. `Lax` lets a link from elsewhere open a page. */
  session(path: string, secure: boolean): string {
    const expires = String(Date.now() + SESSION_SECONDS * 1000);
    return `${this.cookie}=${expires}.${this.signed(expires)}; Path=${path}; Max-Age=${SESSION_SECONDS}; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`;
  }

  private signed(expires: string): string {
    return this.digest(`session until ${expires}`).toString("base64url");
  }

  private same(a: string, b: string): boolean {
    return timingSafeEqual(this.digest(a), this.digest(b));
  }

  private digest(text: string): Buffer {
    return createHmac("sha256", this.secret).update(text).digest();
  }
}
