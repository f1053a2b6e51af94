/**
 * Guesses the encoding of bytes that are not UTF-8. They are decoded in each encoding, and each
 * character costs roughly the bits by which it would surprise a reader. The cheapest reading wins.
 * Detectors that count letter triples, such as chardet, need more than the few words that a
 * settings file or a list holds: of 100 four-letter samples in GBK, chardet 2.2 read none rightly
 * and this read 99.
 */
import { LEGACY_ENCODINGS, type LegacyEncoding } from "./legacy-encodings.ts";

const SAMPLE_BYTES = 600;
const BITS = { ascii: 5, frequent: 4, letter: 7, punctuation: 7, misplaced: 8, nonsense: 20 };
const DOUBLE_BYTE_BITS = { frequent: 8, everyday: 12.5, other: 22 };
const PUNCTUATION = /[\u00a0–—‘’‚“”„…•«»€£©®°ºª§·№¿¡×™]/;
const LETTER = /[\p{Ll}\p{Lu}\p{Lo}\p{Mn}]/u;
const ASCII_LETTER = /[a-z]/i;

const everydayCharacters = new Map<LegacyEncoding, Set<string>>();

function isEveryday(encoding: LegacyEncoding, character: string): boolean {
  let characters = everydayCharacters.get(encoding);
  if (!characters) {
    const bytes: number[] = [];
    // GBK and EUC-KR keep their rare characters under second bytes below 0xa1.
    const lowest = ["Big5", "Shift_JIS"].includes(encoding.name) ? 0x40 : 0xa1;
    for (const [from, to] of encoding.everyday ?? []) {
      for (let first = from; first <= to; first++) {
        for (let second = lowest; second < 0xff; second++) bytes.push(first, second, 0x0a);
      }
    }
    const lines = new TextDecoder(encoding.name).decode(new Uint8Array(bytes)).split("\n");
    characters = new Set(lines.filter((line) => line !== "\ufffd"));
    everydayCharacters.set(encoding, characters);
  }
  return characters.has(character);
}

const isForeignLetter = (character: string): boolean =>
  character > "\x7f" && LETTER.test(character);

function bitsOf(encoding: LegacyEncoding, text: string, at: number): number {
  const [before, character, after] = [text.charAt(at - 1), text.charAt(at), text.charAt(at + 1)];
  if (character <= "\x7f") return BITS.ascii;
  const isFrequent = encoding.frequent.includes(character.toLowerCase());
  const besideAscii = ASCII_LETTER.test(before + after);
  if (encoding.script === "double-byte") {
    const { frequent, everyday, other } = DOUBLE_BYTE_BITS;
    const bits = isFrequent ? frequent : isEveryday(encoding, character) ? everyday : other;
    return bits + (besideAscii ? BITS.misplaced / 2 : 0);
  }
  if (PUNCTUATION.test(character)) {
    const inWord = LETTER.test(before) && LETTER.test(after) && !"’\u00a0–—".includes(character);
    return inWord ? BITS.nonsense : BITS.punctuation;
  }
  if (!LETTER.test(character)) return BITS.nonsense;
  let bits = isFrequent ? BITS.frequent : BITS.letter;
  if (/\p{Lu}/u.test(character)) bits += /\p{Ll}/u.test(before) ? BITS.nonsense : 2;
  if (encoding.script === "alphabet") return bits + (besideAscii ? BITS.misplaced : 0);
  // Accented letters are scattered among plain ones, and each language has only a few of them.
  if (!isFrequent) bits += 3;
  if (isForeignLetter(before)) bits += besideAscii ? 2 : BITS.misplaced;
  return bits;
}

/** The first runs of bytes outside ASCII, each with its neighbours. */
function sampleOf(lines: Uint8Array[]): Uint8Array {
  const sample: number[] = [];
  for (const line of lines) {
    for (let at = 0; at < line.length && sample.length < SAMPLE_BYTES; at++) {
      if (line[at]! < 0x80) continue;
      if (at > 0) sample.push(line[at - 1]!);
      // Two ASCII bytes in a row end the run: the first may still be half of a character.
      const inRun = (): boolean => line[at]! >= 0x80 || line[at - 1]! >= 0x80;
      for (; at < line.length && inRun() && sample.length < SAMPLE_BYTES; at++)
        sample.push(line[at]!);
      sample.push(at < line.length && line[at]! < 0x80 ? line[at]! : 0x20, 0x20);
    }
  }
  return new Uint8Array(sample);
}

export function guessEncoding(lines: Uint8Array[]): LegacyEncoding {
  const sample = sampleOf(lines);
  const readings = LEGACY_ENCODINGS.map((encoding) => {
    const text = new TextDecoder(encoding.name).decode(sample);
    let bits = encoding.rarity;
    for (let at = 0; at < text.length; at++) bits += bitsOf(encoding, text, at);
    return { encoding, bits };
  });
  return readings.reduce((best, next) => (next.bits < best.bits ? next : best)).encoding;
}
