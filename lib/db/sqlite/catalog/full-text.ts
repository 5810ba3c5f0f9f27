/** Finds the FTS5 tables that can serve a table. */
import type { Column, FullText } from "@/lib/schema/table";
import { sameName, type VirtualTable } from "./virtual-tables";

export interface FullTextTraits {
  /** Every column that it indexes. */
  columns: string[];
  trigram: boolean;
  /** Whether it records word positions, and so can match a phrase. */
  phrases: boolean;
}

export function findFullText(
  table: string,
  columns: Column[],
  rowid: Column | undefined,
  virtuals: VirtualTable[],
): FullText[] {
  return virtuals.flatMap(({ name, module, items, options }) => {
    const {
      content,
      content_rowid: link = "rowid",
      tokenize = "unicode61",
      detail = "full",
    } = options;
    const own = sameName(name, table);
    const reads =
      (own ? undefined : columns.find((column) => sameName(column.name, link))) ?? rowid;
    const traits: FullTextTraits = {
      // Spelled as the table spells them, where it has them.
      columns: items
        .filter(([, option]) => !option)
        .map(([word]) => columns.find((column) => sameName(column.name, word))?.name ?? word!),
      trigram: /\btrigram\b/i.test(tokenize),
      phrases: sameName("full", detail),
    };
    // Any other tokenizer belongs to the program that made the file.
    const usable = traits.trigram
      ? traits.phrases && !/case_sensitive\W+1/i.test(tokenize)
      : /^\W*(porter\W*$|(porter\W+)?(unicode61|ascii)\b)/i.test(tokenize);
    if (module !== "fts5" || !usable || !reads) return [];
    const autoDetected = own || sameName(table, content);
    return {
      names: [name],
      autoDetected,
      covers: traits.columns,
      perColumn: !sameName("none", detail),
      reads: [reads],
      traits,
    };
  });
}
