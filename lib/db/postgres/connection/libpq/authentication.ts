/** Enforces `require_auth` and `channel_binding` on a login, which the driver does not. */
import type pg from "pg";
import { Failure } from "@/lib/shared/failure";
import { unusable, type Options } from "./url";

const METHODS = ["none", "password", "md5", "scram-sha-256", "gss", "sspi", "oauth"];

/** What the server must do before it is trusted. */
export interface LoginRules {
  methods: string[];
  channelBinding: boolean;
}

export function loginRulesOf({
  require_auth: list,
  channel_binding: binding,
}: Options): LoginRules {
  const items = list ? list.split(",") : [];
  const names = items.map((item) => item.replace(/^!/, ""));
  const negated = items.filter((item) => item.startsWith("!")).length;
  if (names.some((name) => !METHODS.includes(name)) || (negated > 0 && negated < items.length))
    throw unusable(`require_auth takes ${METHODS.join(", ")}, with ! before all of them or none`);
  return {
    methods: negated === items.length ? METHODS.filter((name) => !names.includes(name)) : names,
    channelBinding: binding === "require",
  };
}

/** Watches one connection's login. */
export class Login {
  private method = "none";
  /** Whether the server offers to tie the login to this TLS session. The driver takes any such offer. */
  private offersBinding = false;
  /** Whether the server has come to the step in which it proves that it knows the password. */
  private finished = false;

  constructor(private readonly rules: LoginRules) {}

  /**
   * Listens to the login's messages. Call it before connecting, so that it hears each one before the driver answers it.
   */
  watch(connection: pg.Connection): void {
    connection
      .on("authenticationCleartextPassword", () => (this.method = "password"))
      .on("authenticationMD5Password", () => (this.method = "md5"))
      .on("authenticationSASL", ({ mechanisms }: { mechanisms: string[] }) => {
        this.method = "scram-sha-256";
        this.offersBinding = mechanisms.includes("SCRAM-SHA-256-PLUS");
      })
      .on("authenticationSASLFinal", () => (this.finished = true));
  }

  /** Throws unless a password may be sent by the method that the server asks for. */
  checkMethod(): void {
    const how = this.method === "none" ? "asks for no password" : `logs in by ${this.method}`;
    if (!this.rules.methods.includes(this.method))
      throw new Failure("refused", `the server ${how}, which require_auth does not allow`);
    if (this.rules.channelBinding && !(this.method === "scram-sha-256" && this.offersBinding))
      throw new Failure(
        "refused",
        `the server ${how}, but channel_binding=require needs scram-sha-256 over TLS`,
      );
  }

  /** Throws unless the finished login met the demands. A server can skip any step and say that all is well. */
  checkOutcome(): void {
    this.checkMethod();
    if (this.method === "scram-sha-256" && !this.finished)
      throw new Failure("refused", "the server did not prove that it knows the password");
  }
}
