/** Opens a database: by the source that the command was given, or through a host app's PrismaClient. */
import { Failure } from "@/lib/shared/failure";
import { Database } from "./database";
import type { Connector, Driver } from "./dialect/driver";
import { DRIVERS } from "./drivers";
import { withReplica } from "./execution/replica";
import type { PrismaLike } from "./prisma/client";

export async function openDatabase(source: string, replica?: string): Promise<Database> {
  const driver = driverFor(source);
  if (replica !== undefined) checkReplica(driver, replica);
  const connector = await driver.load();
  const { dialect, runner } = await connector.connect(source);
  if (replica === undefined) return new Database(dialect, runner);
  const second = await connector.connect(replica);
  return new Database(dialect, withReplica(runner, second.runner, dialect.introspector.ping));
}

/** A client does not say which database it has, so each driver asks in turn. It serves pages and counts only. */
export async function openHostClient(client: PrismaLike): Promise<Database> {
  for (const driver of DRIVERS) {
    const connection = await driver.connectHostClient(client);
    if (connection) return new Database(connection.dialect, connection.runner);
  }
  const names = DRIVERS.map(({ name }) => name).join(" or ");
  throw new Failure("refused", `This PrismaClient does not answer as ${names} does.`);
}

export function connectorFor(source: string): Promise<Connector> {
  return driverFor(source).load();
}

/** Whether a source is a database and not a file to import, whatever its name ends with. */
export function looksLikeDatabase(source: string): boolean {
  return (
    /^([a-z][a-z0-9+.-]+:\/\/|file:)|\bpassword=/i.test(source) ||
    DRIVERS.some((driver) => driver.isDatabaseFile?.(source))
  );
}

function schemeOf(source: string): string | undefined {
  return /^([a-z][a-z0-9+.-]+):\/\//i.exec(source)?.[1]?.toLowerCase();
}

function driverFor(source: string): Driver {
  const scheme = schemeOf(source);
  // Taken for a path, a list of keywords would be quoted in the error, password and all.
  if (scheme === undefined && /\bpassword=/.test(source)) {
    const example = DRIVERS.filter(({ schemes }) => !schemes.includes("file"))
      .map(({ schemes }) => `${schemes[0]}://user:password@host/name`)
      .join(" or ");
    throw new Failure("invalid", `Give a database server as a URL: ${example}.`);
  }
  const driver = DRIVERS.find(({ schemes }) => schemes.includes(scheme ?? "file"));
  if (driver) return driver;
  const forms = DRIVERS.map(({ sourceForm }) => sourceForm).join(" or ");
  throw new Failure("invalid", `Cannot open a ${scheme}:// URL. Give ${forms}.`);
}

function checkReplica(driver: Driver, replica: string): void {
  if (!driver.hasReplicas) {
    const names = DRIVERS.filter(({ hasReplicas }) => hasReplicas).map(({ name }) => name);
    throw new Failure("invalid", `--replica goes with a ${names.join(" or ")} database.`);
  }
  if (!driver.schemes.includes(schemeOf(replica) ?? "file"))
    throw new Failure("invalid", `--replica must be ${driver.sourceForm}.`);
}
