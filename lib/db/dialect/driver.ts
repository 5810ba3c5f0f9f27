import type { SampleTable } from "@/prisma/sample/rows";
import type { PrismaLike } from "../prisma/client";
import type { Dialect } from "./dialect";
import type { Runner } from "./runner";

/** What a database's folder exports from its `index.ts`, to be listed in `drivers.ts`. */
export interface Driver {
  /** The database's name, for messages. */
  name: string;
  /** The URL schemes that it opens. A plain path counts as `file`. */
  schemes: string[];
  /** How a message asks for one of its sources, such as "a postgresql:// URL". */
  sourceForm: string;
  /** Whether `--replica` can go with it. */
  hasReplicas?: boolean;
  /** Whether a file is one of its databases, whatever the file's name ends with. */
  isDatabaseFile?(file: string): boolean;
  /**
   * Connects through a host app's PrismaClient, for the library. Returns null if the client is another database's, and
   * so always if Prisma has no adapter for this one.
   */
  connectHostClient(client: PrismaLike): Promise<Connection | null>;
  /** Loads the code that needs the native driver. It must be an `import()`, which the library's bundle leaves out. */
  load(): Promise<Connector>;
}

/** Opens Rowseek's own connections. */
export interface Connector {
  /** Connects and checks the source. A `Failure` says in one line what is wrong with it. */
  connect(source: string): Promise<Connection>;
  /** Returns the source as it may be shown: with no password and no folder. */
  label(source: string): string;
  /** Without it, `rowseek sample` refuses this database. */
  writeSample?: SampleWriter;
}

export interface Connection {
  dialect: Dialect;
  runner: Runner;
}

/** Writes the whole synthetic sample or nothing, and never over anything that is already there. */
export type SampleWriter = (
  target: string,
  tables: SampleTable[],
  progress: Progress,
) => Promise<void>;

/** `done` runs from 0 to 1. */
export type Progress = (done: number, step: string) => void;
