/**
 * Everything that depends on a part of Prisma that is not its public API. Each use checks at run time that the
 * part still has the shape that Prisma 7 gives it, and says so only if it does not. After an upgrade of Prisma,
 * this is the file to read.
 */
import { Failure } from "@/lib/shared/failure";
import { logWarning } from "@/lib/shared/log";

/** The `schema` option of a client's adapter, which Prisma puts before its own tables' names. */
export function adapterSchemaOf(client: object): string | null {
  const { _engineConfig: config } = client as {
    _engineConfig?: { adapter?: { options?: { schema?: string } } };
  };
  const adapter = config?.adapter;
  // The property is there, as undefined, even when the adapter was given no options.
  if (typeof adapter === "object" && adapter && "options" in adapter)
    return adapter.options?.schema ?? null;
  warnOnce(
    "read the schema of this PrismaClient's adapter",
    "Tables are looked up on the search path. If they are elsewhere, name them as schema.table.",
  );
  return null;
}

/** The kind of database that a client was generated for, such as "mysql". */
export function providerOf(client: object): string | undefined {
  return (client as { _activeProvider?: string })._activeProvider;
}

/** Returns the names and Prisma's types of a SELECT's columns. The public API gives those only with a row. */
export async function resultColumnsOf(
  client: object,
  query: string,
): Promise<{ name: string; type: string }[]> {
  type Result = { data?: { queryRaw?: { columns?: string[]; types?: string[] } } };
  const { _engine: engine } = client as {
    _engine?: { request?(query: object, options: object): Promise<Result> };
  };
  const result = await engine?.request?.(
    { action: "queryRaw", query: { arguments: { query, parameters: "[]" }, selection: {} } },
    { isWrite: false },
  );
  const { columns, types } = result?.data?.queryRaw ?? {};
  if (!columns || !types) throw unsupported("read the columns of a query");
  return columns.map((name, i) => ({ name, type: types[i]! }));
}

/** The database's own error, as an adapter describes it. */
export interface AdapterErrorCause {
  originalCode?: string;
  originalMessage?: string;
  kind?: string;
  reason?: string;
}

/** Prisma's public code for a raw query that the database refused. */
const RAW_QUERY_FAILED = "P2010";

/** Finds the adapter's description inside an error that Prisma, or the adapter itself, has thrown. */
export function adapterCauseOf(error: Error): AdapterErrorCause | undefined {
  const { code, meta, cause } = error as Error & {
    code?: string;
    meta?: { driverAdapterError?: Error };
  };
  const found = (meta?.driverAdapterError?.cause ?? cause) as AdapterErrorCause | undefined;
  if (code === RAW_QUERY_FAILED && !found?.kind)
    warnOnce("find the database's error inside Prisma's", "Errors may name the wrong cause.");
  return found;
}

/** Whether Prisma gave up waiting for a connection. Its code is shared by every transaction error, so the words tell. */
export function isTransactionWaitOver(message: string): boolean {
  return message.includes("Unable to start a transaction");
}

interface Queryable {
  query(config: never): Promise<unknown>;
}

/**
 * Makes a pool for Prisma's adapter that never connects, but passes each statement to a connection of the caller's
 * choice. It relies on the adapter calling `pool.query({text, values})` or `pool.query({sql}, values)`.
 */
export class RoutedPool<Pool extends object> {
  readonly pool: Pool;
  private readonly connections = new Map<unknown, Queryable>();
  private lastTicket = 0;
  private changed = false;

  constructor(unused: Pool) {
    const refuse = async (): Promise<never> => {
      this.changed = true;
      throw new Error("The statement has no ticket.");
    };
    const query = (
      config?: { sql?: string; values?: unknown[] },
      values?: unknown[],
    ): Promise<unknown> => {
      // MariaDB's adapter first asks for the server's version, and does without it.
      if (config?.sql && !values) return Promise.reject(new Error("There is no connection yet."));
      const ticket = (config?.sql ? values : config?.values)?.pop?.();
      return this.connections.get(ticket)?.query(config as never) ?? refuse();
    };
    this.pool = Object.assign(unused, { query, connect: refuse, getConnection: refuse });
  }

  /** `send` must give Prisma the ticket as the statement's last value. The pool takes it off again. */
  async on<T>(connection: Queryable, send: (ticket: string) => PromiseLike<T>): Promise<T> {
    const ticket = String(++this.lastTicket);
    this.connections.set(ticket, connection);
    try {
      return await send(ticket);
    } catch (error) {
      throw this.changed ? unsupported("choose the connection for a statement") : error;
    } finally {
      this.connections.delete(ticket);
    }
  }
}

/** What Prisma's adapter uses of a better-sqlite3 statement. */
export interface PreparedStatement {
  reader: boolean;
  run(values: unknown[]): unknown;
  columns(): unknown;
  raw(): { all(values: unknown[]): unknown };
}

/** Closes the connection that a better-sqlite3 adapter opened for itself, and has it call these in its place. */
export function replaceAdapterConnection(
  adapter: object,
  prepare: (text: string) => PreparedStatement,
  exec: (script: string) => unknown,
): void {
  const inside = adapter as { client?: { prepare?: unknown; close?(): void } };
  if (typeof inside.client?.prepare !== "function" || !inside.client.close)
    throw unsupported("give the SQLite adapter a connection");
  inside.client.close();
  const bound = (statement: PreparedStatement, values: unknown[]): object => ({
    __proto__: NOTHING_ELSE,
    reader: statement.reader,
    run: () => statement.run(values),
    columns: () => statement.columns(),
    raw: () => ({ __proto__: NOTHING_ELSE, all: () => statement.raw().all(values) }),
  });
  const standIn = {
    __proto__: NOTHING_ELSE,
    prepare: (text: string) => ({
      __proto__: NOTHING_ELSE,
      bind: (values: unknown[]) => bound(prepare(text), values),
    }),
    exec,
    close: () => {},
  };
  inside.client = standIn;
}

/** As a stand-in's prototype, it reports any member that the adapter asks for and the stand-in lacks. */
const NOTHING_ELSE = new Proxy(
  {},
  {
    get(_target, name) {
      if (typeof name === "symbol" || name === "then") return undefined;
      throw unsupported(`offer the SQLite adapter its ${name}()`);
    },
  },
);

function changedMessage(task: string): string {
  return `Rowseek cannot ${task}, because Prisma's internals are not as they are in Prisma 7.`;
}

function unsupported(task: string): Failure {
  return new Failure(
    "refused",
    `${changedMessage(task)} Install the version of Prisma that is in Rowseek's lock file.`,
  );
}

const warned = new Set<string>();

function warnOnce(task: string, consequence: string): void {
  if (!warned.has(task)) logWarning(`${changedMessage(task)} ${consequence}`);
  warned.add(task);
}
