// These helpers write values as pairs of their SQL and their text in a filter.

export const quoted = (...texts) => texts.map((text) => [`'${text}'`, text]);
export const bare = (...texts) => texts.map((text) => [text, text]);

/** Words that collations order and compare in different ways. */
export const WORDS = quoted("", "a", "A", "a ", "é", "null", "10", "9");
