import { hashToken } from "../model/linear-model.ts";

const BANDS = 12;
const LEAST_TERMS = 6;
const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** Texts that share this many fingerprints are near-copies. */
export const SHARED_BY_COPIES = 3;

/** Words, and pairs of characters in the scripts that put no space between words. */
export function termsOf(words: string[]): string[] {
  return words.flatMap((word) =>
    word.length > 2 && UNSPACED.test(word)
      ? Array.from({ length: word.length - 1 }, (_, at) => word.slice(at, at + 2))
      : word,
  );
}

function leastOf(hashes: number[], seed: number): number {
  let least = Infinity;
  for (const hash of hashes) {
    const mixed = Math.imul(hash ^ Math.imul(seed + 1, 0x9e3779b1), 0x85ebca6b);
    least = Math.min(least, Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 2);
  }
  return least;
}

/**
 * MinHash over pairs of terms: the more two texts have in common, the more fingerprints they share.
 * A few words could be anyone's, so they match only in the same `setting`.
 */
export function fingerprintsOf(terms: string[], setting: string): number[] {
  if (terms.length === 0) return [];
  if (terms.length < LEAST_TERMS) {
    const whole = `${terms.join(" ")}\n${setting}`;
    return Array.from({ length: SHARED_BY_COPIES }, (_, band) => hashToken(band, whole));
  }
  const pairs = terms.slice(1).map((term, at) => hashToken(hashToken(0, terms[at] ?? ""), term));
  return Array.from({ length: BANDS }, (_, band) =>
    hashToken(band, `${leastOf(pairs, 2 * band)} ${leastOf(pairs, 2 * band + 1)}`),
  );
}
