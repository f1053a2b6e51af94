/** Recognises what a revision added in a later text, even where its lines were reworded. */

// Scripts that are written without spaces are taken a character at a time.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const WORD = new RegExp(`[${UNSPACED}]|[[\\p{L}\\p{M}\\p{N}]--[${UNSPACED}]]+`, "gv");

export interface AddedText {
  lines: Set<string>;
  /** Words that the page did not have before. */
  words: Set<string>;
}

function linesOf(text: string): Set<string> {
  return new Set(text.split("\n").flatMap((line) => line.trim() || []));
}

function wordsOf(text: string): Set<string> {
  return new Set(text.toLowerCase().match(WORD));
}

function hasMost(found: Set<string>, wanted: Set<string>): boolean {
  return wanted.intersection(found).size * 2 > wanted.size;
}

export function addedText(before: string, after: string): AddedText {
  return without({ lines: linesOf(after), words: wordsOf(after) }, before);
}

/** The part of the added text that `text` does not have. */
export function without({ lines, words }: AddedText, text: string): AddedText {
  return { lines: lines.difference(linesOf(text)), words: words.difference(wordsOf(text)) };
}

/** Whether the text has any of the lines, or most of the words. */
export function isIn({ lines, words }: AddedText, text: string): boolean {
  return !linesOf(text).isDisjointFrom(lines) || hasMost(wordsOf(text), words);
}

/** How many of the lines the text has, as they were or with most of their new words. */
export function countLinesIn({ lines, words }: AddedText, text: string): number {
  const [whole, found] = [linesOf(text), wordsOf(text)];
  const isLeft = (line: string): boolean =>
    whole.has(line) || hasMost(found, wordsOf(line).intersection(words));
  return [...lines].filter(isLeft).length;
}
