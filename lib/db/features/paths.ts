/** Writes the columns and conditions that paths stand for. A path never adds a row to a list, or takes one away. */
import { impliedBy, type Condition } from "@/lib/paging/condition";
import { isUnique, type Column, type Table } from "@/lib/schema/table";
import type { StatementLimits } from "../dialect/runner";
import type { Backend } from "../execution/executor";
import { all, join, raw, sql, standIn, tableRef, type Sql } from "../sql/fragments";
import { joinerOf, withJoins, type Joiner } from "../sql/joins";
import { numbered } from "../sql/packing";

/** A foreign key of one column, and the rows that it may lead to. */
export interface Relation {
  foreignKey: Column;
  table: Table;
  key: Column;
  /** The rows outside these conditions count as missing. */
  scope: Condition[];
  /** Where several rows have the same key, the first is taken, unless this is set. Then none is. */
  onlyIfSole?: boolean;
}

/** These names cannot be mistaken for a table's own columns. */
const [KEY, VALUE] = [raw('"rowseek.key"'), raw('"rowseek.value"')];

export class PathWriter {
  constructor(private readonly backend: Backend) {}

  holdsJson(table: Table, column: Column, limits: StatementLimits): Promise<boolean> {
    return this.backend.features.holdsJson(
      this.backend.executor.with({ ...limits, table }),
      table,
      column,
    );
  }

  /** Returns the column for a member inside a JSON column of the same table. */
  member(column: Column, steps: string[], name: string): Column {
    const { type, traits, expression } = this.backend.features.jsonMember(column, steps);
    return {
      name,
      type,
      traits,
      nullable: true,
      sortable: true,
      member: true,
      path: { root: column, expression },
    };
  }

  /** Returns a column of the related table, which may be a path itself, as a column of the pointing one. */
  related(relation: Relation, column: Column, name: string): Column {
    const onward = joinerOf(column);
    const joiner: Joiner = (alias, from) => {
      const rows = this.targets(relation, alias, onward ? column.path!.root : column);
      const clause = sql`LEFT JOIN ${rows} ON ${this.pointsAt(relation, alias, from)}`;
      const value = sql`${raw(alias)}.${VALUE}`;
      const rest = onward?.(`${alias}_`, value);
      return rest
        ? { clause: sql`${clause} ${rest.clause}`, value: rest.value }
        : { clause, value };
    };
    const expression = sql`(SELECT p.${VALUE} FROM ${this.targets(relation, "p", column)} WHERE ${this.pointsAt(relation, "p")})`;
    return {
      ...column,
      name,
      nullable: true,
      note: undefined,
      path: { root: relation.foreignKey, expression, joiner },
    };
  }

  /**
   * Returns the condition that the related row exists and meets these. `column` is the path that they test. With
   * `mayLookUp`, an index on the foreign key may be given the keys of all such rows.
   */
  relatedCondition(
    relation: Relation,
    conditions: Condition[],
    column: Column,
    mayLookUp: boolean,
  ): Condition {
    const { foreignKey, key } = relation;
    const rows = this.targets(relation, "p", undefined, conditions);
    const test = sql`EXISTS (SELECT 1 FROM ${rows} WHERE ${this.pointsAt(relation, "p")})`;
    const sought = [...new Set([...conditions, ...conditions.map(impliedBy)])];
    const among =
      mayLookUp &&
      this.backend.compiler.pointsAmong(foreignKey, key, this.rowsOf(relation, sought));
    const implies: Condition | undefined = among
      ? { column: foreignKey, op: "native", test: among, seekable: true }
      : undefined;
    return { column, op: "native", test, implies };
  }

  /** Returns a table and one of its columns in the form that is quickest for reading that column in every row. */
  forEveryRow(table: Table, column: Column): { table: Table; column: Column } {
    const { table: withJoin, joined } = withJoins(table, [column]);
    return { table: withJoin, column: joined(column) };
  }

  private pointsAt({ foreignKey, key }: Relation, alias: string, from?: Sql): Sql {
    const own = from ? standIn(foreignKey, from) : foreignKey;
    return this.backend.compiler.pointsAt(own, standIn(key, sql`${raw(alias)}.${KEY}`));
  }

  /**
   * Writes a FROM item with one row for each key. Inside it the related table is `t`, as in any statement, and planners
   * merge it into the query around it.
   */
  private targets(
    relation: Relation,
    alias: string,
    value?: Column,
    conditions: Condition[] = [],
  ): Sql {
    const { compiler } = this.backend;
    const outputs = [
      sql`${compiler.column(relation.key)} AS ${KEY}`,
      ...(value ? [sql`${compiler.column(value)} AS ${VALUE}`] : []),
    ];
    const chosen = isUnique(relation.table, relation.key)
      ? raw("")
      : sql` AND ${this.isChosen(relation)}`;
    return sql`(SELECT ${join(outputs)} FROM ${this.rowsOf(relation, conditions)}${chosen}) AS ${raw(alias)}`;
  }

  private rowsOf({ table, scope }: Relation, conditions: Condition[]): Sql {
    return sql`${tableRef(table)} WHERE ${all([...scope, ...conditions].map(this.backend.compiler.condition))}`;
  }

  /** Writes the test that picks at most one of the rows that share a key, where no index keeps them from doing so. */
  private isChosen(relation: Relation): Sql {
    const { compiler } = this.backend;
    const { table, key, onlyIfSole } = relation;
    const outputs = [sql`${compiler.column(key)} AS ${KEY}`, ...numbered(compiler, table.key)];
    const same = sql`(SELECT ${join(outputs)} FROM ${this.rowsOf(relation, [])}) AS same
      WHERE ${this.pointsAt({ ...relation, foreignKey: key }, "same")}`;
    if (onlyIfSole || table.key.length === 0) return sql`(SELECT count(*) FROM ${same}) = 1`;
    const theirs = join(table.key.map((_, i) => raw(`same.c${i}`)));
    return sql`(${join(table.key.map(compiler.column))}) = (SELECT ${theirs} FROM ${same} ORDER BY ${theirs} LIMIT 1)`;
  }
}
