/** Reads just enough of a SELECT's text to use it as a subquery: where it ends, and where its own ORDER BY is. */
import { Failure } from "@/lib/shared/failure";
import type { Syntax } from "../dialect/queries";

export interface Token {
  text: string;
  /** In upper case, if it is a word that can be a keyword. */
  word: string | undefined;
  at: number;
  /** How many parentheses are open around it. */
  depth: number;
}

export interface SelectText {
  /** The text up to its last token, with no closing semicolon. */
  body: string;
  tokens: Token[];
  /** Where in `body` its top-level ORDER BY clause begins and ends. */
  orderBy: [from: number, to: number] | undefined;
  /** Whether that order also chooses the rows, as it does under LIMIT or DISTINCT ON. */
  orderChoosesRows: boolean;
  /** Whether more terms in that order would change which rows there are. */
  hasTies: boolean;
  /** Whether it has a LIMIT, or the like, at any depth. */
  hasLimit: boolean;
}

/** Stands in the text for each of a host app's bound values. */
export const BOUND = "\0";

const STARTS = ["SELECT", "WITH", "VALUES", "TABLE"];
const LIMITS = ["LIMIT", "OFFSET", "FETCH"];
const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;

/** Makes the failure for a mistake at this offset in a text. A position counts characters from 1. */
export function mistake(reason: string, text: string, at: number | undefined): Failure {
  const position = at === undefined ? undefined : [...text.slice(0, at)].length + 1;
  return new Failure("unreadable", reason, { reason, position });
}

export function readSelect(text: string, syntax: Syntax): SelectText {
  const tokens = tokenize(text, syntax);
  while (tokens.at(-1)?.text === ";") tokens.pop();
  const [first, last] = [tokens.find((token) => token.text !== "("), tokens.at(-1)];
  const refuse = (reason: string, token: Token | undefined): never => {
    throw mistake(reason, text, token?.at);
  };
  if (!STARTS.includes(first?.word ?? ""))
    refuse("only a query can be run: one that begins with SELECT, WITH or VALUES.", first);
  const semicolon = tokens.find((token) => token.text === ";");
  if (semicolon) refuse("only one statement can be run at a time.", semicolon);
  const unopened = tokens.find(({ depth }) => depth < 0);
  if (unopened) refuse("this parenthesis closes nothing.", unopened);
  if (last!.depth > 0 || last!.text === "(")
    refuse(
      "this parenthesis is never closed.",
      tokens.findLast((token) => token.text === "(" && token.depth === 0),
    );

  const top = tokens.filter(({ depth }) => depth === 0);
  const find = (one: string, next: string): number =>
    top.findIndex(({ word }, i) => word === one && top[i + 1]?.word === next);
  const start = find("ORDER", "BY");
  const after =
    start < 0
      ? -1
      : top.findIndex(({ word }, i) => i > start && syntax.afterOrderBy.includes(word!));
  const endOf = (token: Token): number => token.at + token.text.length;
  return {
    body: text.slice(0, endOf(last!)),
    tokens,
    orderBy: start < 0 ? undefined : [top[start]!.at, endOf(after < 0 ? last! : top[after - 1]!)],
    orderChoosesRows: after >= 0 || find("DISTINCT", "ON") >= 0,
    hasTies: find("WITH", "TIES") >= 0,
    hasLimit: tokens.some(({ word }) => LIMITS.includes(word!)),
  };
}

/** Splits a text into words, quoted pieces and single characters, and drops its comments. */
function tokenize(text: string, syntax: Syntax): Token[] {
  const tokens: Token[] = [];
  const match = (pattern: RegExp, at: number): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  };
  for (let [at, depth] = [0, 0]; at < text.length;) {
    if (syntax.executableComment && match(syntax.executableComment, at))
      throw mistake("the database would run this comment. Write its SQL plainly.", text, at);
    const blank = match(/[ \t-\r]+/y, at) ?? match(syntax.lineComment, at);
    if (blank || text.startsWith("/*", at)) {
      at = blank ? at + blank.length : endOfComment(text, at, syntax.nestsComments);
      continue;
    }
    const quoted = match(syntax.quoted, at);
    if (!quoted && match(syntax.openQuote, at))
      throw mistake("this quote is never closed.", text, at);
    if (!quoted && match(syntax.parameter, at))
      throw mistake("a parameter has no value here. Write the value itself.", text, at);
    const word = quoted ? undefined : match(WORD, at);
    const piece = quoted ?? word ?? text[at]!;
    if (piece === ")") depth--;
    const isName = [".", "AS"].includes(tokens.at(-1)?.text.toUpperCase() ?? "");
    tokens.push({ text: piece, word: isName ? undefined : word?.toUpperCase(), at, depth });
    if (piece === "(") depth++;
    at += piece.length;
  }
  return tokens;
}

function endOfComment(text: string, start: number, nests: boolean): number {
  const marks = nests ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = start + 2;
  for (let open = 1; open > 0;) {
    const mark = marks.exec(text);
    if (!mark) throw mistake("this comment is never closed.", text, start);
    open += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}
