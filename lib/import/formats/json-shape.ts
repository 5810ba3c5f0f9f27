/** Finds where a JSON document keeps its rows, by one pass that notes the beginning of each object and array near its top. */
import { quoteName, splitPath, unquoteName } from "@/lib/schema/names";
import { amount } from "@/lib/shared/amounts";
import { Failure } from "@/lib/shared/failure";
import { quoted } from "../messages";
import { columnNames, extensionOf } from "../names";
import type { Content, Orient, ReadOptions } from "../types";
import { JsonWalker, type JsonPath, type JsonVisitor } from "./json-walker";
import { readText } from "./text";

export interface Shape {
  /** Whether a row is each document, each item or member of what `path` leads to, or each key of its members. */
  rows: "documents" | "items" | "members" | "columns";
  path: string[];
  /** The names for rows that are arrays, if the document gives them apart. */
  names?: string[];
  isGeoJson?: boolean;
  /** Whether the rows' keys say more than their positions do. */
  keepsKeys?: boolean;
  /** For columns: how many rows are put together at a time. */
  rowsPerGroup?: number;
  notes: string[];
}

/** An object or array, and its first few children. */
interface Outline {
  path: string[];
  isArray: boolean;
  count: number;
  characters: number;
  children: Map<string | number, Outline | string>;
  /** Whether its keys so far are 0, 1, 2 and so on. */
  isNumbered: boolean;
}

const MAX_DEPTH = 5;
const MAX_CHILDREN = 2000;
const MAX_OUTLINES = 5000;
const KEPT_CHARACTERS = 300;
const GROUP_CHARACTERS = 100_000;
const MAX_GROUP_ROWS = 100;
const ROWS_KEY = /^(data|rows|results?|items|features|records|values?|hits|entries|content)$/i;
/** Arrays that an envelope carries beside its rows. */
const ASIDE_KEY = /^(errors|warnings|messages|links)$/i;
const NAMES_KEY = /^(columns|cols|fields|headers?|column_?names)$/i;

const AS_DOCUMENTS: Shape = { rows: "documents", path: [], notes: [] };

export async function findShape(
  content: Content,
  options: ReadOptions,
  names: string[],
): Promise<Shape> {
  if (options.path === ".") return AS_DOCUMENTS;
  const wanted = options.path === undefined ? undefined : splitPath(options.path).map(unquoteName);
  const { all, hasMore } = await outline(content, options, wanted?.length ?? 0);
  const [root] = all;
  if (wanted) {
    const found = all.find(({ path }) => String(path) === String(wanted));
    if (found)
      return (
        shapeAt(found, all, options) ?? {
          rows: found.isArray ? "items" : "members",
          path: wanted,
          keepsKeys: true,
          notes: [],
        }
      );
    const arrays = all.filter(({ isArray, path }) => isArray && path.length > 0).slice(0, 8);
    const hint =
      arrays.length > 0
        ? ` Its arrays are at ${arrays.map(({ path }) => quoted(pathText(path))).join(", ")}.`
        : "";
    throw new Failure(
      "invalid",
      `--path names ${quoted(options.path!)}, which is no array or object in it.${hint}`,
    );
  }
  if (hasMore) return AS_DOCUMENTS;
  if (root!.isArray) return { rows: "items", path: [], notes: [] };
  const wasOneRow =
    String(columnNames([...root!.children.keys()].map(String))) === String(names) &&
    !shapeAt(root!, all, options);
  if (wasOneRow || /l$|^nd/.test(extensionOf(content.name))) return AS_DOCUMENTS;

  const weight = ({ path, characters }: Outline): number => {
    const key = path.at(-1) ?? "";
    const isAside = NAMES_KEY.test(key) || ASIDE_KEY.test(key);
    return (characters + 1) * (ROWS_KEY.test(key) ? 8 : isAside ? 0.001 : 1);
  };
  const [best, next] = all
    .flatMap((one) => {
      const shape = shapeAt(one, all, options);
      return shape ? [{ one, shape }] : [];
    })
    .sort((a, b) => weight(b.one) - weight(a.one));
  if (!best) return AS_DOCUMENTS;
  const { path } = best.shape;
  const others = all
    .filter(
      (one) =>
        !one.isArray &&
        one.path.length < path.length &&
        one.path.every((key, i) => key === path[i]),
    )
    .flatMap((one) => [...one.children.keys()].filter((key) => key !== path[one.path.length]))
    .filter((key) => !(best.shape.names && NAMES_KEY.test(String(key))));
  const left =
    others.length > 0
      ? ` Left out ${others
          .slice(0, 12)
          .map((key) => quoted(String(key)))
          .join(", ")}${others.length > 12 ? " and more" : ""}.`
      : "";
  const where = path.length > 0 ? `The rows are those in ${quoted(pathText(path))}.${left} ` : "";
  const rival =
    next &&
    next.one.count > 0 &&
    weight(next.one) * 10 > weight(best.one) &&
    next.one.path.length > 0 &&
    String(next.one.path.slice(0, path.length)) !== String(path);
  const notes = [
    `${where}--path . reads the whole document as one row.`,
    ...(rival
      ? [
          `--path ${pathText(next.one.path)} would give ${amount(next.one.count, "row")} in place of these.`,
        ]
      : []),
  ];
  return { ...best.shape, notes: [...notes, ...best.shape.notes] };
}

function pathText(path: string[]): string {
  return path.map((key) => (/[."]|^$/.test(key) ? quoteName(key) : key)).join(".");
}

/** Outlines the first document, and finds out whether another follows it. */
async function outline(
  content: Content,
  options: ReadOptions,
  depth: number,
): Promise<{ all: Outline[]; hasMore: boolean }> {
  const [all, open]: [Outline[], Outline[]] = [[], []];
  let [walker, hasMore] = [undefined as JsonWalker | undefined, false];
  function add(path: JsonPath, child: Outline | string, characters: number): void {
    open.length = path.length - 1;
    for (const above of open) above.characters += characters;
    const [parent, key] = [open.at(-1), path.at(-1)!];
    if (!parent) return;
    parent.isNumbered &&= String(key) === String(parent.count);
    if (parent.count++ < (all.length < MAX_OUTLINES ? MAX_CHILDREN : 0))
      parent.children.set(key, child);
  }
  const visitor: JsonVisitor = {
    enters(path, bracket) {
      hasMore = path[0] !== 0;
      const inArray = open[path.length - 2]?.isArray;
      // An array of rows at the top needs no more looking at.
      if (hasMore || (path.length === 2 && inArray)) return (walker!.isDone = true);
      if (inArray || path.length > Math.max(MAX_DEPTH, depth + 2)) return false;
      const child = {
        path: path.slice(1) as string[],
        isArray: bracket === "[",
        count: 0,
        characters: 0,
        children: new Map(),
        isNumbered: true,
      };
      add(path, child, 2);
      if (all.length < MAX_OUTLINES) all.push(child);
      return !!open.push(child);
    },
    value(path, text, cuts) {
      const [from, to] = [cuts[0]!, cuts.at(-1)! + 1];
      const isKept = open[path.length - 2]!.count < MAX_CHILDREN;
      add(
        path,
        isKept ? structuredClone(text.slice(from, Math.min(to, from + KEPT_CHARACTERS))) : "",
        to - from,
      );
    },
  };
  await readText(content, options, (lines) => (walker = new JsonWalker(lines, visitor)));
  return { all, hasMore };
}

/** Returns how this object or array can be read as a table, if it can. */
function shapeAt(one: Outline, all: Outline[], { orient }: ReadOptions): Shape | undefined {
  const { path, isArray, count } = one;
  const children = [...one.children.values()];
  const siblings = all.find(
    (other) => path.length > 0 && String(other.path) === String(path.slice(0, -1)),
  )?.children;
  if (isArray) {
    const holdsRows =
      count === 0
        ? ROWS_KEY.test(path.at(-1) ?? "")
        : children.every((child) => /^[[{]/.test(child as string));
    if (!holdsRows) return undefined;
    const header = [...(siblings ?? [])].find(
      ([key, child]) =>
        NAMES_KEY.test(String(key)) && typeof child === "object" && child.isArray && child !== one,
    );
    const isGeoJson = siblings?.get("type") === '"FeatureCollection"';
    return {
      rows: "items",
      path,
      names: header && namesIn(header[1] as Outline),
      isGeoJson,
      notes: [],
    };
  }
  if (count === 0 || !children.every((child) => typeof child === "object")) return undefined;
  const [first] = children as [Outline];
  const isAlike = (other: Outline): boolean =>
    other.isArray === first.isArray &&
    (first.isArray
      ? other.count === first.count
      : [...first.children.keys()].some((key) => other.children.has(key)));
  if (first.count === 0 || !children.every(isAlike)) return undefined;
  if (first.isArray) {
    const holdsValues = children.some((child) =>
      [...child.children.values()].some((item) => !/^[[{]/.test(item as string)),
    );
    const hasNames = [...one.children.keys()].some((key) => NAMES_KEY.test(String(key)));
    const isEnvelope = [...one.children].some(
      ([key, child]) =>
        ROWS_KEY.test(String(key)) && /^[[{]/.test((child as Outline).children.get(0) as string),
    );
    return holdsValues && !(isEnvelope && (hasNames || count < 3))
      ? { rows: "columns", path, rowsPerGroup: rowsPerGroupOf(children), notes: [] }
      : undefined;
  }
  const numbers = ({ children }: Outline): boolean =>
    [...children.keys()].every((key) => /^\d+$/.test(String(key)));
  if (count === 1 && !numbers(first) && !numbers(one) && !orient) return undefined;
  const isClear = numbers(one) !== numbers(first);
  const way: Orient =
    orient ?? (isClear ? (numbers(one) ? "rows" : "columns") : wayByTypes(children));
  const other = way === "rows" ? "columns" : "rows";
  const notes =
    orient || isClear
      ? []
      : [
          `Its members, such as ${quoted(first.path.at(-1)!)}, were taken for ${way}. --orient ${other} takes them for ${other}.`,
        ];
  const keepsKeys = !(way === "rows" ? [one] : children).every(({ isNumbered }) => isNumbered);
  return way === "rows"
    ? { rows: "members", path, keepsKeys, notes }
    : { rows: "columns", path, keepsKeys, rowsPerGroup: rowsPerGroupOf(children), notes };
}

function rowsPerGroupOf(columns: Outline[]): number {
  if (!columns.every(({ isNumbered }) => isNumbered)) return 1;
  const rowCharacters = columns.reduce((sum, { characters, count }) => sum + characters / count, 0);
  return Math.min(Math.ceil(GROUP_CHARACTERS / rowCharacters), MAX_GROUP_ROWS);
}

/** A column's values are all of one type, and a row's seldom are. Failing that, there are more rows than columns. */
function wayByTypes(members: Outline[]): Orient {
  const typesIn = ({ children }: Outline): number =>
    new Set(
      [...children.values()].flatMap((value) =>
        value === "null"
          ? []
          : typeof value === "object"
            ? "{"
            : /^["tf]?/.exec(value)![0].replace("f", "t"),
      ),
    ).size;
  if (members.some((member) => typesIn(member) > 1)) return "rows";
  return members.length >= members[0]!.count ? "rows" : "columns";
}

/** Reads the names of columns from strings, or from objects that have one. */
function namesIn({ children }: Outline): string[] | undefined {
  const strings = [...children.values()].map(
    (json) => /^(?:\{.*?"(?:name|id|label)"\s*:\s*)?("(?:[^"\\]|\\.)*")/s.exec(json as string)?.[1],
  );
  try {
    return strings.map((string) => JSON.parse(string!) as string);
  } catch {
    return undefined;
  }
}
