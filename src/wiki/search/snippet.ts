import { findWords, isUnspaced, normalize, pairsOf, termsOf } from "./words.ts";

const LENGTH = 180;
const LEAD = 50;
const STRETCH = 1000;
/** Looking further for a better passage is not worth the time. */
const PATIENCE = 20;
const MAX_NEEDLES = 30;

export interface SnippetPart {
  text: string;
  match: boolean;
}

type Range = [start: number, end: number];

function matchesIn(text: string, terms: Set<string>): Range[] {
  const ranges: Range[] = [];
  const mark = (start: number, end: number): void => {
    const last = ranges.at(-1);
    if (last && last[1] >= start) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  };
  for (const { 0: word, index } of findWords(text)) {
    if (!isUnspaced(word)) {
      if (termsOf(normalize(word)).some((term) => terms.has(term)))
        mark(index, index + word.length);
      continue;
    }
    let start = index;
    for (const pair of pairsOf(word)) {
      const [first = ""] = pair;
      if (terms.has(normalize(pair))) mark(start, start + pair.length);
      else if (terms.has(normalize(first))) mark(start, start + first.length);
      start += first.length;
    }
  }
  return ranges;
}

/** Where the most distinct matches stand close together, or 0. */
function bestPlace(text: string, terms: Set<string>): number {
  const needles = [...terms];
  let best = { place: 0, variety: 0 };
  for (let from = 0, tried = 0; from < text.length && tried < PATIENCE; from += STRETCH) {
    const stretch = text.slice(from, from + STRETCH + LENGTH);
    const plain = normalize(stretch);
    if (needles.length <= MAX_NEEDLES && !needles.some((needle) => plain.includes(needle)))
      continue;
    const ranges = matchesIn(stretch, terms);
    if (best.variety > 0) tried++;
    for (const [index, [start]] of ranges.entries()) {
      const near = ranges.slice(index, index + 8).filter(([, end]) => end <= start + LENGTH - LEAD);
      const variety = new Set(near.map((range) => stretch.slice(...range).toLowerCase())).size || 1;
      if (variety > best.variety) best = { place: from + start, variety };
    }
    if (best.variety >= Math.min(needles.length, 2)) break;
  }
  return best.place;
}

/** A short passage round the best match. */
export function snippetOf(text: string, terms: Set<string>): SnippetPart[] {
  const start = Math.max(bestPlace(text, terms) - LEAD, 0);
  const isCut = start + LENGTH < text.trimEnd().length;
  let passage = text.slice(start, start + LENGTH).replace(/\s+/g, " ");
  // Half a word, or half a surrogate pair, is dropped at a cut.
  if (start > 0) passage = `…${passage.replace(/^\S{0,20} |^\p{Cs}/u, "")}`;
  if (isCut) passage = `${passage.replace(/ \S{0,20}$|\p{Cs}$/u, "")}…`;
  passage = passage.trim();
  const parts: SnippetPart[] = [];
  let next = 0;
  for (const [from, to] of matchesIn(passage, terms)) {
    parts.push(
      { text: passage.slice(next, from), match: false },
      { text: passage.slice(from, to), match: true },
    );
    next = to;
  }
  parts.push({ text: passage.slice(next), match: false });
  return parts.filter((part) => part.text !== "");
}
