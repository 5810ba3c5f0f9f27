/**
 * Reads the rows of JSON. `JSON.parse` checks each and decodes its strings. It would round numbers and reorder keys, so
 * each member's own text is cut out beside it.
 */
import { amount } from "@/lib/shared/amounts";
import { cite, quoted, Tally } from "../messages";
import { Spill } from "../store/spill";
import type { Cell, Layout, OnRow, Parser } from "../types";
import type { Shape } from "./json-shape";
import { cutContainer, JsonWalker, type JsonPath, type JsonVisitor } from "./json-walker";
import { checkCell, checkColumns, faultAtLine } from "./limits";
import type { Lines } from "./lines";

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_SPACE = new RegExp(String.raw`(${STRING})|\s+`, "g");
const STRING_OR_NOT_FINITE = new RegExp(`(${STRING})|NaN|-?Infinity`, "g");
const HALF_CHARACTER = /\p{Cs}/gu;
const HALF_NOTE = String.raw`Some strings hold half of a surrogate pair, which is kept as its escape (\ud800).`;

const FORMATS = {
  documents: "JSON Lines",
  items: "a JSON array",
  members: "a JSON object of rows",
  columns: "a JSON object of columns",
};

export class JsonParser implements Parser, JsonVisitor {
  readonly layout: Layout;
  private readonly walker: JsonWalker;
  private readonly positions = new Map<string, number>();
  /** How long the path of a row is, or of a cell if the document holds columns. */
  private readonly depth: number;
  private readonly notFinite = new Tally();
  private spill: Spill | undefined;
  private hasHeader = false;

  constructor(
    private readonly shape: Shape,
    private readonly lines: Lines,
    private readonly onRow: OnRow,
  ) {
    const format = shape.isGeoJson ? "GeoJSON" : FORMATS[shape.rows];
    this.layout = { names: [], delimiter: null, format, notes: [...shape.notes] };
    this.walker = new JsonWalker(lines, this);
    this.depth = shape.path.length + { documents: 1, items: 2, members: 2, columns: 3 }[shape.rows];
    if (shape.keepsKeys && shape.rows !== "items") this.layout.names.push("key");
  }

  take(text: string, last: boolean): number {
    const used = this.walker.take(text, last);
    if (!last) return used;
    if (this.spill) this.readColumns(this.spill);
    const { count, first } = this.notFinite;
    if (first)
      this.layout.notes.push(
        `${amount(count, "NaN or nested infinity", "NaNs or nested infinities")}, as in ${cite(first)}, became NULL: JSON has no such number.`,
      );
    return used;
  }

  enters(path: JsonPath): boolean {
    return path.length < this.depth || !this.isOnPath(path);
  }

  value(path: JsonPath, text: string, cuts: number[], line: number): void {
    if (path.length !== this.depth || !this.isOnPath(path)) return;
    const json = text.slice(cuts[0], cuts.at(-1)! + 1);
    this.check(json, cuts[0]!, line);
    if (this.shape.rows === "columns") {
      const position = this.positionOf(String(path.at(-2)), line);
      (this.spill ??= new Spill(this.shape.rowsPerGroup)).add(String(path.at(-1)), {
        position,
        line,
        json,
      });
      return;
    }
    const cells: Cell[] =
      this.shape.keepsKeys && this.shape.rows === "members" ? [String(path.at(-1))] : [];
    if (json[0] === "{") this.addMembers(cells, text, cuts, line, this.shape.isGeoJson);
    else if (json[0] !== "[")
      throw faultAtLine(line, `expected an object or an array, but found ${quoted(json)}.`);
    else if (!this.addItems(cells, text, cuts, line)) return;
    this.onRow(cells, line, true);
  }

  /** A row is on the line of its first cell. */
  private readColumns(spill: Spill): void {
    try {
      for (const [key, cells] of spill.rows()) {
        const row: Cell[] = this.shape.keepsKeys ? [key] : [];
        for (const { position, line, json } of cells.sort((a, b) => a.line - b.line)) {
          if (row[position] !== undefined)
            throw faultAtLine(line, `this column has ${quoted(key)} twice.`);
          row[position] = this.cellOf(json, line);
        }
        this.onRow(row, cells[0]!.line, true);
      }
    } finally {
      spill.close();
    }
  }

  private isOnPath(path: JsonPath): boolean {
    return this.shape.path.every((key, i) => path[i + 1] === key);
  }

  private check(json: string, offset: number, line: number): void {
    try {
      JSON.parse(json);
    } catch (error) {
      const finite = json.replace(
        STRING_OR_NOT_FINITE,
        (word, string?: string) => string ?? "0".padEnd(word.length),
      );
      if (finite !== json) return this.check(finite, offset, line);
      const { message } = error as Error;
      const near = this.lines.at(offset + Number(/ at position (\d+)/.exec(message)?.[1] ?? 0));
      const reason = message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "");
      throw faultAtLine(
        line,
        `the value that begins here is not valid JSON: ${reason}${near > line ? ` on line ${near}` : ""}.`,
      );
    }
  }

  /** A GeoJSON feature's properties are columns, and its own members take other names where those clash. */
  private addMembers(
    cells: Cell[],
    text: string,
    cuts: number[],
    line: number,
    isFeature = false,
  ): void {
    for (let i = 0; i + 2 < cuts.length; i += 2) {
      const name = this.stringOf(text.slice(cuts[i]! + 1, cuts[i + 1]).trim());
      const json = text.slice(cuts[i + 1]! + 1, cuts[i + 2]).trim();
      if (isFeature && name === "properties" && json[0] === "{")
        this.addMembers(cells, json, cutContainer(json, 0, line)!, line);
      if (isFeature && (name === "properties" || name === "type")) continue;
      const position = this.positionOf(name, line, isFeature);
      if (cells[position] !== undefined)
        throw faultAtLine(line, `this object has ${quoted(name)} twice.`);
      cells[position] = this.cellOf(json, line);
    }
  }

  /** Returns false for the header, which is a first row of nothing but strings. */
  private addItems(cells: Cell[], text: string, cuts: number[], line: number): boolean {
    const { names, notes } = this.layout;
    const items = cuts.slice(1).flatMap((to, i) => text.slice(cuts[i]! + 1, to).trim() || []);
    const start = cells.length;
    checkColumns(items.length, line);
    if (!this.hasHeader) {
      const isHeader = !this.shape.names && start === 0 && items.every((json) => json[0] === '"');
      names.push(
        ...(isHeader
          ? items.map((json) => structuredClone(this.stringOf(json)))
          : (this.shape.names ?? [])),
      );
      this.hasHeader = true;
      if (isHeader)
        notes.push(`The first array, on line ${line}, was taken for the header (--header-line 0).`);
      if (isHeader) return false;
    }
    while (names.length < start + items.length) names.push("");
    items.forEach((json, i) => (cells[start + i] = this.cellOf(json, line)));
    return true;
  }

  private positionOf(name: string, line: number, isApart = false): number {
    const { names } = this.layout;
    const known = this.positions.get(isApart ? `\0${name}` : name);
    if (known !== undefined) return known;
    checkColumns(names.length + 1, line);
    // A slice would keep its whole chunk of the file in memory.
    const own = structuredClone(name);
    this.positions.set(isApart ? `\0${own}` : own, names.length);
    return names.push(own) - 1;
  }

  private cellOf(json: string, line: number): Cell {
    checkCell(json, line);
    if (json[0] === '"') return this.stringOf(json);
    if (json.endsWith("Infinity")) return json;
    if (json[0] !== "{" && json[0] !== "[" && json !== "NaN")
      return json === "null" ? null : { json };
    const finite = !/NaN|Infinity/.test(json)
      ? json
      : json.replace(
          STRING_OR_NOT_FINITE,
          (word, string?: string) => string ?? (this.notFinite.add(word, line), "null"),
        );
    return finite === "null"
      ? null
      : { json: /\s/.test(finite) ? finite.replace(STRING_OR_SPACE, "$1") : finite };
  }

  private stringOf(json: string): string {
    if (!json.includes("\\")) return json.slice(1, -1);
    return (JSON.parse(json) as string).replace(HALF_CHARACTER, (half) => {
      if (!this.layout.notes.includes(HALF_NOTE)) this.layout.notes.push(HALF_NOTE);
      return JSON.stringify(half).slice(1, -1);
    });
  }
}
