import BetterSqlite from "better-sqlite3";

/** A value of JSON, the position of its column, and the line of the file that it begins on. */
export interface SpilledCell {
  position: number;
  line: number;
  json: string;
}

/** One statement for many runs costs much less than one for each. */
const RUNS_PER_INSERT = 50;
const CHARACTERS_HELD = 1_000_000;
const COUNT = /^[1-9]\d{0,14}$/;
/** Valid JSON never holds this character. */
const SEPARATOR = "\x1e";

/**
 * Turns columns that arrive one after another into rows, on disk. Cells are appended, and sorted at the end: an index by
 * key would be rewritten whole for every column. What is sorted is a run, which is a column's cells for one group of
 * rows. SQLite deletes its files when it is closed.
 */
export class Spill {
  private readonly connection = new BetterSqlite("").exec(
    "PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000; BEGIN; CREATE TABLE runs (name TEXT, cells TEXT)",
  );
  private readonly insertMany = this.insertOf(RUNS_PER_INSERT);
  /** Each run's group, and then its cells. */
  private held: string[] = [];
  private characters = 0;

  /** Keys that count from 0 are grouped, so many at a time. That puts them in order, so it is only for keys that came so. */
  constructor(private readonly rowsPerGroup = 1) {}

  add(key: string, { position, line, json }: SpilledCell): void {
    const offset = COUNT.test(key) ? Number(key) % this.rowsPerGroup : 0;
    const group = offset > 0 ? String(Number(key) - offset) : key;
    const cell = `${offset} ${position} ${line} ${json}`;
    if (group === this.held.at(-2)) this.held[this.held.length - 1] += SEPARATOR + cell;
    else {
      if (this.held.length === 2 * RUNS_PER_INSERT || this.characters > CHARACTERS_HELD)
        this.flush();
      this.held.push(group, cell);
    }
    this.characters += json.length;
  }

  /** Gives each row's key and cells, in the order in which the keys first came. */
  *rows(): Generator<[key: string, cells: SpilledCell[]]> {
    this.flush();
    const groups = this.connection
      .prepare<[string], [string, string]>(
        "SELECT name, group_concat(cells, ?) FROM runs GROUP BY name ORDER BY min(rowid)",
      )
      .raw();
    for (const [group, text] of groups.iterate(SEPARATOR)) {
      const rows: (SpilledCell[] | undefined)[] = [];
      for (const cell of text.split(SEPARATOR)) {
        const first = cell.indexOf(" ");
        const second = cell.indexOf(" ", first + 1);
        const third = cell.indexOf(" ", second + 1);
        (rows[Number(cell.slice(0, first))] ??= []).push({
          position: Number(cell.slice(first + 1, second)),
          line: Number(cell.slice(second + 1, third)),
          json: cell.slice(third + 1),
        });
      }
      for (const [offset, cells] of rows.entries())
        if (cells) yield [offset > 0 ? String(Number(group) + offset) : group, cells];
    }
  }

  close(): void {
    this.connection.close();
  }

  private flush(): void {
    const runs = this.held.length / 2;
    (runs === RUNS_PER_INSERT ? this.insertMany : this.insertOf(runs)).run(...this.held);
    [this.held, this.characters] = [[], 0];
  }

  private insertOf(runs: number): BetterSqlite.Statement {
    return this.connection.prepare(`INSERT INTO runs VALUES ${Array(runs).fill("(?, ?)")}`);
  }
}
