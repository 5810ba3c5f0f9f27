/**
 * Guesses the encoding of bytes that are not UTF-8. chardet goes by how common runs of letters are, which takes more prose
 * than most tables hold. So each reading is also scored by whether its words could be those of one language.
 */
import chardet from "chardet";
import iconv from "iconv-lite";
import { quoted } from "../messages";

export interface Decoding {
  encoding: string;
  text: string;
  score: number;
}

/** Scores a reading's words, which each have a character beyond ASCII, from 0 to 1. */
type Judge = (words: string[], encoding: string) => number;

const share = <T>(items: T[], test: (item: T) => boolean): number =>
  items.filter(test).length / Math.max(items.length, 1);
const wideIn = (text: string): string[] => text.match(/\P{ASCII}/gu) ?? [];
const hasUsualCase = (word: string): boolean => !/\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}/u.test(word);

/** Signs that stand beside words in any language. */
const SIGNS = /^[\p{Sc}\p{Pi}\p{Pf}\p{Pd}\s°±²³§©®™…•·×½¼¾„¿¡ªºµ№、。,・「」()!?:;]$/u;

/** Latin letters with accents stand alone or in pairs among plain ones. `mixes` is the score for words of several languages. */
const latin =
  (alphabets: string[], mixes = 0): Judge =>
  (words) => {
    const fits = (word: string, alphabet: string): boolean =>
      !/\P{ASCII}{4}/u.test(word) &&
      wideIn(word).every((letter) => alphabet.includes(letter.toLowerCase()[0]!)) &&
      !/\p{Ll}[^\P{Lu}A-Z]/u.test(word);
    return Math.max(
      ...alphabets.map((alphabet) => share(words, (word) => fits(word, alphabet))),
      mixes * share(words, (word) => alphabets.some((alphabet) => fits(word, alphabet))),
    );
  };

/** Another script makes whole words, in which its `common` letters are about three in four. */
const script =
  (letters: RegExp, common: string): Judge =>
  (words) =>
    share(words, (word) => letters.test(word) && hasUsualCase(word) && word.length > 1) *
    Math.min(
      1,
      0.45 +
        0.75 * share(wideIn(words.join("").toLowerCase()), (letter) => common.includes(letter)),
    );

/** An East Asian encoding keeps its everyday characters in one range of first bytes. */
const everyday =
  (...ranges: [from: number, to: number][]): Judge =>
  (words, encoding) =>
    share(wideIn(words.join("")), (character) => {
      const [first = 0, second = 0] = iconv.encode(character, encoding);
      const isPair = second >= (/Shift|Big5/.test(encoding) ? 0x40 : 0xa1);
      return isPair && ranges.some(([from, to]) => first >= from && first <= to);
    });

const WESTERN = latin(
  ["àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åæøé", "åäöéšž", "ëïéèöü"],
  0.85,
);
const CYRILLIC = script(/^\p{sc=Cyrl}+$/u, "оеаинтсрвлкмдпуяі");

/** Each encoding, its judge, a little weight for how often it is met, and chardet's names for it. */
const ENCODINGS: [encoding: string, judge: Judge, prior: number, aliases?: string][] = [
  [
    "Windows-1252",
    (words, encoding) =>
      Math.max(WESTERN(words, encoding), 0.9 * latin(["áðéíóúýþæö"])(words, encoding)),
    0.06,
    "iso-8859-1",
  ],
  [
    "Windows-1250",
    latin(["áčďéěíňóřšťúůýž", "ąćęłńóśźż", "áéíóöőúüű", "áäčďéíĺľňóôŕšťúýž", "ăâîşţ", "čćđšž"]),
    0.02,
    "iso-8859-2",
  ],
  ["ISO-8859-2", latin(["áčďéěíňóřšťúůýž", "ąćęłńóśźż"]), 0],
  ["Windows-1254", latin(["âçğıiîöşûü"]), 0.01, "iso-8859-9"],
  ["Windows-1257", latin(["ąčęėįšųūž", "āčēģīķļņšūž"]), -0.04],
  ["macintosh", WESTERN, -0.04],
  ["CP850", WESTERN, -0.04],
  ["Windows-1251", CYRILLIC, 0.04],
  ["KOI8-R", CYRILLIC, 0],
  ["CP866", CYRILLIC, -0.02],
  ["Windows-1253", script(/^\p{sc=Grek}+$/u, "αάοόιίεέτσςνηήρπκμλ"), 0, "iso-8859-7"],
  ["Windows-1255", script(/^\p{sc=Hebr}+$/u, "יוהלארתבמשםנע"), -0.02, "iso-8859-8"],
  ["Windows-1256", script(/^\p{scx=Arab}+$/u, "اليمونرتبةعدهس"), -0.02],
  ["Windows-874", script(/^\p{sc=Thai}+$/u, "านรอกเงม่ยลวัี้ดทสติะ"), -0.04],
  ["Shift_JIS", everyday([0x81, 0x83], [0x88, 0x98]), 0.03],
  ["EUC-KR", everyday([0xb0, 0xc8]), 0.03],
  ["GB18030", everyday([0xb0, 0xd7]), 0.01],
  ["Big5", everyday([0xa4, 0xc6]), 0],
  ["EUC-JP", everyday([0xa1, 0xa1], [0xa4, 0xa5], [0xb0, 0xcf]), -0.01],
];

const CHARDET_WEIGHT = 0.25;
const MAX_LINES = 300;
const MAX_WORDS = 2000;

/** Returns the first lines that have bytes beyond ASCII. */
function sampleOf(bytes: Buffer): Buffer {
  const lines = bytes.toString("latin1").split(/(?<=[\r\n])/);
  return Buffer.from(
    lines
      .filter((line) => /[\x80-\xff]/.test(line))
      .slice(0, MAX_LINES)
      .join(""),
    "latin1",
  );
}

/** Returns the plausible readings, best first. Of those that give the same text it keeps one. */
export function rankEncodings(bytes: Buffer): Decoding[] {
  const sample = sampleOf(bytes);
  const detected = chardet.analyse(sample);
  const readings = ENCODINGS.flatMap(([encoding, judge, prior, alias]) => {
    const text = iconv.decode(sample, encoding);
    // The bytes may end inside a character.
    if (/[\uFFFD\x80-\x9f]/.test(text.slice(0, -1))) return [];
    const letters = [...text]
      .map((character) => (SIGNS.test(character) ? " " : character))
      .join("");
    const words = (letters.match(/[A-Za-z\P{ASCII}]+/gu) ?? []).filter((word) =>
      /\P{ASCII}/u.test(word),
    );
    const plausible = words.length === 0 ? 1 : judge(words.slice(0, MAX_WORDS), encoding);
    const { confidence = 0 } =
      detected.find(({ name }) => [encoding.toLowerCase(), alias].includes(name.toLowerCase())) ??
      {};
    // A few letters prove little, however sure chardet is of them.
    const weight = CHARDET_WEIGHT * Math.min(1, words.length / 20);
    return plausible < 0.4
      ? []
      : { encoding, text, score: plausible + prior + (weight * confidence) / 100 };
  }).sort((a, b) => b.score - a.score);
  return readings.filter(({ text }, i) => readings.findIndex((other) => other.text === text) === i);
}

const CLOSE = 0.12;

/** Returns a warning if the bytes cannot tell the two best readings apart. */
export function doubtAbout([best, next]: Decoding[]): string | undefined {
  if (!best || !next || best.score - next.score > CLOSE) return undefined;
  const [own, other] = [best, next].map(({ text }) => text.split(/[\s,;|"]+/)) as [
    string[],
    string[],
  ];
  const at = own.findIndex((word, i) => word !== other[i]);
  return `The encoding is a guess: ${quoted(own[at] ?? "")} as ${best.encoding} would be ${quoted(other[at] ?? "")} with --encoding ${next.encoding}.`;
}
