/** The statements that `halving.ts` probes a table's key with. */
import type { Run } from "@/lib/db/dialect/runner";
import {
  all,
  CLUSTER,
  integer,
  join,
  raw,
  sql,
  tableRef,
  WEIGHT,
  type Sql,
} from "@/lib/db/sql/fragments";
import { selectByName } from "@/lib/db/sql/select";
import type { Value } from "@/lib/paging/condition";
import type { Column, Table } from "@/lib/schema/table";
import { columnRef, traitsOf } from "../../catalog/traits";
import { decodeValue, parseValue, renderValue } from "../../compile/stored-values";
import { midpoint } from "./key-space";

/** The rows that begin with `prefix` in the key, and go on from `low` to `high` in its next column. */
export interface Piece {
  prefix: Value[];
  low: Value;
  high: Value;
  weight: number;
  /** Where to cut, after cutting at the midpoint left one side empty. */
  splitAt?: Value;
  /** An estimate of its rows, if it were as dense as the denser end of the piece that it was split from. */
  guess?: number;
  /** Set once it is known to hold no dense run of keys, or when finding out would cost too much. */
  cleared?: boolean;
}

/** The keys a few rows in from each end, and those on each side of the cut. */
type Findings = Record<"nearLow" | "nearHigh" | "left" | "right", Value | null>;

export const LEAF_ROWS = 16;
/** `v0` is a piece's low end, `v1` its high end, and `v2` its cut. */
const WHOLE = [">= p.v0", "<= p.v1"];

/** Each statement handles all the pieces at one depth of the key, given as JSON. */
export class Prober {
  constructor(
    private readonly run: Run,
    private readonly table: Table,
    private readonly key: Column[],
  ) {}

  /** Finds the ends of the next key column under each prefix. */
  async open(prefixes: Pick<Piece, "prefix" | "weight">[]): Promise<Piece[]> {
    const found = await this.ask<(typeof prefixes)[number], Record<"low" | "high", Value | null>>(
      prefixes,
      () => [],
      (first) => [sql`${first([], "ASC")} AS low`, sql`${first([], "DESC")} AS high`],
    );
    return found.flatMap(([piece, { low, high }]) =>
      low === null || high === null ? [] : [{ ...piece, low, high }],
    );
  }

  probe(pieces: Piece[]): Promise<[Piece, Findings][]> {
    const splitPointOf = ({ splitAt, low, high, prefix }: Piece): Value =>
      splitAt ?? midpoint(low, high, traitsOf(this.key[prefix.length]!).collation === "NOCASE");
    return this.ask<Piece, Findings>(
      pieces,
      (piece) => [piece.low, piece.high, splitPointOf(piece)],
      (first) => [
        sql`${first(WHOLE, "ASC", LEAF_ROWS)} AS "nearLow"`,
        sql`${first(WHOLE, "DESC", LEAF_ROWS)} AS "nearHigh"`,
        sql`${first([">= p.v0", "<= p.v2"], "DESC")} AS "left"`,
        sql`${first(["> p.v2", "<= p.v1"], "ASC")} AS "right"`,
      ],
    );
  }

  /** The pieces that hold more than this many rows. */
  async fullerThan(rows: number, pieces: Piece[]): Promise<Set<Piece>> {
    const found = await this.ask<Piece, { beyond: Value | null }>(
      pieces,
      ({ low, high }) => [low, high],
      (first) => [sql`${first(WHOLE, "ASC", rows)} AS beyond`],
    );
    return new Set(found.filter(([, { beyond }]) => beyond !== null).map(([piece]) => piece));
  }

  select(leaves: Piece[], columns: Column[]): Sql {
    const parts = byDepth(leaves).map(([depth, group]) => {
      const outputs = [
        ...selectByName({ column: columnRef }, columns),
        sql`p.weight AS ${WEIGHT}`,
        sql`p.number * 100 + ${integer(depth)} AS ${CLUSTER}`,
      ];
      return sql`SELECT ${join(outputs)} FROM ${given(group, ({ low, high }) => [low, high])}
        CROSS JOIN ${this.rows(depth, WHOLE)}`;
    });
    // The LIMIT keeps filters outside, where they cannot choose another index.
    return sql`(${join(parts, " UNION ALL ")} LIMIT -1) AS t`;
  }

  private async ask<P extends Pick<Piece, "prefix" | "weight">, R>(
    pieces: P[],
    valuesOf: (piece: P) => Value[],
    outputsOf: (first: (bounds: string[], direction: string, skip?: number) => Sql) => Sql[],
  ): Promise<[P, R][]> {
    const answers: [P, R][] = [];
    for (const [depth, group] of byDepth(pieces)) {
      const column = columnRef(this.key[depth]!);
      const first = (bounds: string[], direction: string, skip = 0): Sql =>
        sql`(SELECT ${renderValue(column)} FROM ${this.rows(depth, bounds)} ORDER BY ${column} ${raw(direction)} LIMIT 1 OFFSET ${integer(skip)})`;
      const rows = await this.run<Record<string, string | null>>(
        sql`SELECT ${join(outputsOf(first))} FROM ${given(group, valuesOf)} ORDER BY p.number`,
      );
      group.forEach((piece, i) => {
        const values = Object.entries(rows[i]!).map(([name, value]) => [
          name,
          value && decodeValue(value, false),
        ]);
        answers.push([piece, Object.fromEntries(values) as R]);
      });
    }
    return answers;
  }

  /** The table, under a piece's prefix and these bounds on the key's next column. */
  private rows(depth: number, bounds: string[]): Sql {
    const prefix = this.key
      .slice(0, depth)
      .map((column, i) => sql`${columnRef(column)} = ${raw(`p.prefix${i}`)}`);
    const tests = bounds.map((bound) => sql`${columnRef(this.key[depth]!)} ${raw(bound)}`);
    return sql`${tableRef(this.table)} WHERE ${all([...prefix, ...tests])}`;
  }
}

/** Pieces of one depth as a FROM item `p`, with `number`, `weight`, `prefix0`… and `v0`…. */
function given<P extends Pick<Piece, "prefix" | "weight">>(
  pieces: P[],
  valuesOf: (piece: P) => Value[],
): Sql {
  const json = JSON.stringify(
    pieces.map((piece) => [piece.weight, ...piece.prefix, ...valuesOf(piece)]),
  );
  const names = [
    ...pieces[0]!.prefix.map((_, i) => `prefix${i}`),
    ...valuesOf(pieces[0]!).map((_, i) => `v${i}`),
  ];
  const values = names.map(
    (name, i) => sql`${parseValue(raw(`(value ->> ${i + 1})`))} AS ${raw(name)}`,
  );
  return sql`(SELECT ${join([sql`key AS number`, sql`value ->> 0 AS weight`, ...values])} FROM json_each(${json}) LIMIT -1) AS p`;
}

function byDepth<P extends Pick<Piece, "prefix">>(pieces: P[]): [number, P[]][] {
  const depths = [...new Set(pieces.map(({ prefix }) => prefix.length))];
  return depths.map((depth) => [depth, pieces.filter(({ prefix }) => prefix.length === depth)]);
}
