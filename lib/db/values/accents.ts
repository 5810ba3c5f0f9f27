/** Lets a pattern match a letter with any accent or none, in a database that has no function to strip them. */

/** The accents that can follow a letter as characters of their own. */
const COMBINING = /[\u0300-\u036f]/g;
/** Letters with a stroke, or without a dot, which Unicode does not take apart. */
const BARE: Record<string, string> = { ø: "o", ł: "l", đ: "d", ħ: "h", ŧ: "t", ı: "i", ς: "σ" };
/** A longer word is matched as it is, since its pattern could pass a database's limit. */
const MAX_LETTERS = 100;

/** Returns text in lower case, with no accents. */
function bare(text: string): string {
  const stripped = text.normalize("NFD").replace(COMBINING, "").normalize("NFC").toLowerCase();
  return [...stripped].map((letter) => BARE[letter] ?? letter).join("");
}

/** The Latin, Greek and Cyrillic letters, by their bare forms. */
const FORMS = new Map<string, string[]>();
for (const [from, to] of [
  [0x41, 0x52f],
  [0x1e00, 0x1fff],
] as const) {
  for (let code = from; code <= to; code++) {
    const letter = String.fromCharCode(code);
    if (/\p{L}/u.test(letter))
      FORMS.set(bare(letter), [...(FORMS.get(bare(letter)) ?? []), letter]);
  }
}

export interface AccentPattern {
  /** The word with no accents. Stored text that is all ASCII matches only this. */
  plain: string;
  /** For each character of the word, all that it may be, in either case. */
  characters: string[][];
}

/** Returns null if accents make no difference to this word. */
export function accentPattern(word: string): AccentPattern | null {
  const plain = bare(word);
  const letters = [...plain];
  if (letters.length > MAX_LETTERS || !letters.some((letter) => FORMS.has(letter))) return null;
  const cases = (letter: string): string[] =>
    [...new Set([letter, letter.toUpperCase()])].filter((form) => [...form].length === 1);
  return { plain, characters: letters.map((letter) => FORMS.get(letter) ?? cases(letter)) };
}
