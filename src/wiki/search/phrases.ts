import type { Backend } from "../../storage/backend.ts";
import { readPlainTexts } from "./plain-texts.ts";
import type { IndexedPage } from "./segment.ts";
import { isUnspaced, normalize, wordsOf } from "./words.ts";

/** The index has no positions, so a phrase is looked for in the texts of the best matches. */
const MAX_PAGES = 500;
const MAX_WORDS = 500_000;

/** Words with a space on each side, except in scripts where a match can start at any character. */
function spaced(text: string): string {
  const words = wordsOf(normalize(text)).map((word) => (isUnspaced(word) ? word : ` ${word} `));
  return words.join("");
}

/** What stands between quotes, of the kinds that keyboards and phones type. */
export function phrasesIn(query: string): string[] {
  const quoted = query.match(/["“„«「][^"“”„«»「」]+["”“»」]/g) ?? [];
  return quoted.map(spaced).filter((phrase) => phrase !== "");
}

/** Those of the ranked pages that have every phrase in their title or text. */
export async function withPhrases(
  backend: Backend,
  ranked: IndexedPage[],
  phrases: string[],
  titleOf: (page: IndexedPage) => string,
): Promise<IndexedPage[]> {
  if (phrases.length === 0) return ranked;
  let wordsLeft = MAX_WORDS;
  const read = ranked.slice(0, MAX_PAGES).filter(({ length }) => {
    if (length > wordsLeft) return false;
    wordsLeft -= length;
    return true;
  });
  const texts = await readPlainTexts(
    backend,
    read.filter(({ redirect }) => !redirect),
  );
  return read.filter((page) => {
    const text = `${spaced(titleOf(page))}\n${spaced(texts.get(page.blob) ?? "")}`;
    return phrases.every((phrase) => text.includes(phrase));
  });
}
