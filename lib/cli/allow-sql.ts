/** The set-ups that `--allow-sql` is refused in, because typed SQL can read all that the role can. */
import type { Settings } from "@/lib/config/settings";
import { isLoopback } from "@/lib/server/cross-site";
import { Failure } from "@/lib/shared/failure";
import { logWarning } from "@/lib/shared/log";
import { hidesAnything } from "@/lib/tables/catalog/configure";
import { scanLimits, seekLimits, type ServedDatabase } from "@/lib/tables/context/context";

/** The flags that say who can reach Rowseek. */
export interface AccessOptions {
  host: string;
  baseUrl?: string;
  trustProxy?: boolean;
  cors?: string[];
  token?: string;
  public?: boolean;
}

function refuse(reason: string): never {
  throw new Failure("invalid", `--allow-sql cannot go with ${reason}.`);
}

export function checkSqlAccess(options: AccessOptions, config: Settings | undefined): void {
  if (options.public) refuse("--public: anyone could run SQL. Give --token instead");
  if (options.cors?.includes("*"))
    refuse("--cors '*': any site's page could run SQL. Name the origins");
  if ((options.baseUrl !== undefined || options.trustProxy) && options.token === undefined)
    refuse(
      `${options.trustProxy ? "--trust-proxy" : "--base-url"} and no --token: anyone who reaches the proxy could run SQL`,
    );
  const [hiding] =
    Object.entries(config?.tables ?? {}).find(([, table]) => hidesAnything(table)) ?? [];
  if (hiding !== undefined)
    refuse(
      `a config that hides something of ${hiding}: SQL could read it. Leave it out of the role's grants instead`,
    );
}

export async function checkSqlRole(served: ServedDatabase, { host }: AccessOptions): Promise<void> {
  const { queries } = served.database;
  // A scan goes to the replica, if there is one.
  if (
    !(await queries.isSuperuser(seekLimits(served))) &&
    !(await queries.isSuperuser(scanLimits(served)))
  )
    return;
  const danger = "SQL could read and write the database server's files, and run programs there";
  if (!isLoopback(host))
    refuse(`a superuser role on --host ${host}: ${danger}. Connect as a role that can only read`);
  logWarning(
    `--allow-sql is on, and the role is a superuser: ${danger}. Connect as a role that can only read.`,
  );
}
