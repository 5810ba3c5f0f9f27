/** Returns the items whose names hold every typed word, with the likeliest first. With nothing typed, the order stays. */
export function bestMatches<Item extends { name: string }>(items: Item[], typed: string): Item[] {
  const wanted = typed.trim().toLowerCase();
  if (wanted === "") return items;
  const words = wanted.split(/\s+/);
  return items
    .filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)))
    .map((item) => ({ item, rank: rankOf(item.name, wanted, words) }))
    .sort((a, b) => a.rank - b.rank || a.item.name.length - b.item.name.length)
    .map(({ item }) => item);
}

/** From 0: the whole name, its beginning, the beginnings of its words, and anywhere. A schema before it does not count. */
function rankOf(name: string, wanted: string, words: string[]): number {
  const forms = [name, name.slice(name.indexOf(".") + 1)].map((form) => form.toLowerCase());
  if (forms.includes(wanted)) return 0;
  if (forms.some((form) => form.startsWith(words[0]!))) return 1;
  const parts = name
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map((part) => part.toLowerCase());
  return words.every((word) => parts.some((part) => part.startsWith(word))) ? 2 : 3;
}
