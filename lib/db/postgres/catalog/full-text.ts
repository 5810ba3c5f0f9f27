/** Finds a table's tsvector columns and indexes in its description. */
import { namesIn, quoteName } from "@/lib/schema/names";
import type { Column, FullText } from "@/lib/schema/table";
import type { DescriptionRow } from "./queries";
import { traitsOf } from "./traits";

export interface FullTextTraits {
  /** The tsvector, as SQL over the table's columns. */
  vector: string;
  /** The text search configurations that it is, or may be, made with. */
  languages: string[];
}

const LITERAL = /'((?:[^']|'')*)'(::regconfig)?/g;

export function findFullText(found: DescriptionRow, columns: Column[]): FullText[] {
  const indexes = (found.indexes ?? []).filter((index) => index.full_text && !index.partial);

  const make = (
    names: string[],
    vector: string,
    reads: Column[],
    origin: Origin | null,
  ): FullText => {
    const languages = origin?.languages.length ? origin.languages : [found.language, "simple"];
    const traits: FullTextTraits = { vector, languages: [...new Set(languages)] };
    return {
      names,
      autoDetected: true,
      covers: origin?.covers ?? null,
      perColumn: false,
      reads,
      traits,
    };
  };

  const stored = columns
    .filter((column) => traitsOf(column).builtin === "tsvector")
    .map((column) => {
      const { number, generated } = found.columns!.find(({ name }) => name === column.name)!;
      const over = indexes.filter(({ keys }) => keys[0]!.number === number).map(({ name }) => name);
      const origin = generated
        ? fromExpression(generated, columns)
        : fromTriggers(found.triggers, column);
      return make([column.name, ...over], `t.${quoteName(column.name)}`, [column], origin);
    });
  // With only some columns granted, an expression may be over ones that cannot be read.
  const computed = indexes
    .filter(({ keys }) => keys[0]!.number === 0 && found.whole_readable)
    .map(({ name, keys }) => {
      const origin = fromExpression(keys[0]!.text, columns);
      return make(
        [name],
        `(${keys[0]!.text})`,
        columns.filter((column) => origin.covers.includes(column.name)),
        origin,
      );
    })
    .filter(({ reads }) => reads.length > 0);
  const isIndexed = ({ names }: FullText): boolean => names.length > 1;
  return [...stored.filter(isIndexed), ...computed, ...stored.filter((one) => !isIndexed(one))];
}

interface Origin {
  covers: string[];
  languages: string[];
}

function fromExpression(expression: string, columns: Column[]): Origin {
  const named = namesIn(expression);
  return {
    covers: columns.map(({ name }) => name).filter((name) => named.includes(name)),
    languages: [...expression.matchAll(LITERAL)].filter(([, , cast]) => cast).map(contentOf),
  };
}

/** The built-in trigger's arguments are the tsvector column, the language, and the columns of text. */
function fromTriggers(triggers: string[], column: Column): Origin | null {
  for (const trigger of triggers) {
    const call = /\btsvector_update_trigger\((.*)\)$/s.exec(trigger)?.[1] ?? "";
    const [target, language, ...covers] = [...call.matchAll(LITERAL)].map(contentOf);
    if (target === column.name && language) return { covers, languages: [language] };
  }
  return null;
}

function contentOf([, text]: RegExpMatchArray): string {
  return text!.replaceAll("''", "'");
}
