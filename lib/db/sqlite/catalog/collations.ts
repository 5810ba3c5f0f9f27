/** Finds each column's collation, which no pragma gives. */
import type { Run } from "@/lib/db/dialect/runner";
import { identifier, join, raw, sql, tableRef, type Sql } from "@/lib/db/sql/fragments";
import type { Table } from "@/lib/schema/table";
import { isFailure } from "@/lib/shared/failure";

type Probed = Pick<Table, "schema" | "name" | "kind">;

const BUILT_IN = ["BINARY", "NOCASE", "RTRIM"];

/** Before SQLite 3.48 a function takes at most 127 arguments. */
const PROBES_AT_ONCE = 100;

/**
 * Whether SQLite itself has this collation. Any other belongs to the program that made the file, as Android's LOCALIZED
 * does.
 */
export function isBuiltIn(collation: string): boolean {
  return BUILT_IN.includes(collation.toUpperCase());
}

/**
 * Finds each column's collation by testing how it compares 'a', since a UNION takes its collation from its first
 * SELECT. The probe reads no rows. It fails on a missing collation, and the list is then halved until that column is
 * found.
 */
export async function readCollations(run: Run, table: Probed, names: string[]): Promise<string[]> {
  if (names.length <= PROBES_AT_ONCE) {
    try {
      const [row] = await run<{ found: string }>(probe(table, names));
      return JSON.parse(row!.found) as string[];
    } catch (error) {
      const missing = isFailure(error) && /no such collation sequence: (.*)/.exec(error.message);
      if (!missing) throw error;
      // Any use of such a view fails, so the probe cannot tell its columns apart.
      if (table.kind === "view") return names.map(() => "BINARY");
      if (names.length === 1) return [missing[1]!];
    }
  }
  const half = names.length >> 1;
  return [
    ...(await readCollations(run, table, names.slice(0, half))),
    ...(await readCollations(run, table, names.slice(half))),
  ];
}

/** It names the table once, since SQLite expands all of a view's columns each time that the view is named. */
function probe(table: Probed, names: string[]): Sql {
  const tests = names.map((_, i) =>
    raw(`CASE WHEN v${i} = 'A' THEN 'NOCASE' WHEN v${i} = 'a ' THEN 'RTRIM' ELSE 'BINARY' END`),
  );
  const columns = names.map((name, i) => sql`t.${identifier(name)} AS ${raw(`v${i}`)}`);
  return sql`SELECT json_array(${join(tests)}) AS found FROM (SELECT ${join(columns)} FROM ${tableRef(table)} WHERE 0
    UNION ALL SELECT ${join(names.map(() => raw("'a'")))} LIMIT 1)`;
}
