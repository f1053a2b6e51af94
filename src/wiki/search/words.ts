/** Scripts where a word has no spaces round it, or has particles joined to it. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u30fc`;
const WORDS = new RegExp(
  String.raw`[${UNSPACED}]+|[[\p{L}\p{N}\p{M}]--[${UNSPACED}]]+(?:(?:\+\+|#)(?![\p{L}\p{N}]))?`,
  "gv",
);
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");
/** In short runs, because normalising a long run of accents takes quadratic time. */
const NOT_ASCII = /[^\0-\x7f]{1,200}/gu;
/** Accents, Hebrew and Arabic vowel signs, the Arabic stretch mark and the soft hyphen. */
const OPTIONAL_MARKS =
  /[\u0300-\u036f]|[\u0591-\u05bd\u05bf\u05c1\u05c2]|[\u064b-\u065f\u0670]|[\u0640\u00ad]/g;
const PLAINER: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ı: "i",
  ς: "σ",
  "\u0649": "\u064a",
  "\u06cc": "\u064a",
  "\u0629": "\u0647",
  "\u06a9": "\u0643",
};
const FANCY = new RegExp(`[${Object.keys(PLAINER).join("")}]`, "g");
/** The Arabic article with the particles that join it; or "and", "with" or "for" alone. */
const ARABIC_ARTICLE = /^\u0648?(?:[\u0628\u0641\u0643]?\u0627\u0644|\u0644\u0644)(?=..)/;
const ARABIC_PARTICLE = /^[\u0648\u0628\u0644](?=...)/;
const LONGEST_TERM = 48;

/** One spelling for what people type in several ways: case, accents, widths, Arabic letter forms. */
export function normalize(text: string): string {
  const plain = text.replace(NOT_ASCII, (run) =>
    run
      .normalize("NFKD")
      .replace(OPTIONAL_MARKS, "")
      .normalize("NFC")
      .toLowerCase()
      .replace(FANCY, (letter) => PLAINER[letter] ?? letter),
  );
  return plain.toLowerCase();
}

/** Words, and whole runs of unspaced script. */
export function wordsOf(text: string): string[] {
  return text.match(WORDS) ?? [];
}

/**
 * Addresses, versions and dates as wholes, such as `192.168.1.10`, whose parts say little. The two
 * tabs keep them from being offered as completions or corrections of a word.
 */
export function compoundTerms(text: string): string[] {
  const compounds = text.match(/(?<!\d)\d+(?:([.:/-])\d+)(?:\1\d+)*/g) ?? [];
  return compounds.map((compound) => `\t\t${compound.slice(0, LONGEST_TERM)}`);
}

export function findWords(text: string): Iterable<RegExpExecArray> {
  return text.matchAll(WORDS);
}

export function isUnspaced(word: string): boolean {
  return word.charCodeAt(0) >= 0xe00 && STARTS_UNSPACED.test(word);
}

/**
 * Overlapping pairs of characters, then the last one alone. Any part of a run can be found by its
 * pairs, which a dictionary of words cannot promise for names and new words.
 */
export function pairsOf(run: string): string[] {
  return Array.from(run).map((character, index, all) => character + (all[index + 1] ?? ""));
}

export function stemOf(word: string): string {
  return word.replace(ARABIC_ARTICLE, "").slice(0, LONGEST_TERM).toWellFormed();
}

/** The terms that a normalised word is filed under. */
export function termsOf(word: string): string[] {
  if (word.charCodeAt(0) < 0x600 && word.length <= LONGEST_TERM) return [word];
  if (isUnspaced(word)) return pairsOf(word);
  const stem = stemOf(word);
  return ARABIC_PARTICLE.test(stem) ? [stem, stem.slice(1)] : [stem];
}
