import type { PageIndex } from "./page-index.ts";
import { IN_TITLE, MAX_COUNT, type IndexedPage } from "./segment.ts";
import { isNear, slipsAllowed } from "./typos.ts";
import { compoundTerms, isUnspaced, normalize, pairsOf, stemOf, wordsOf } from "./words.ts";

const MAX_WORDS = 12;
const MAX_PAIRS = 24;
const MAX_COMPLETIONS = 100;
const COMPLETION_WORTH = 0.4;
// BM25's usual constants, and what a word in the title is worth beside that scale's top of 2.2.
const SATURATION = 1.2;
const LENGTH_BIAS = 0.75;
const TITLE_WORTH = 3;
/** More than any words can score, so a page with the whole of `1.2.3` comes before any with its parts. */
const COMPOUND_WORTH = 1000;

type Scores = Map<IndexedPage, number>;

interface Search {
  index: PageIndex;
  averageLength: number;
  /** The terms that matched, for marking in snippets. */
  terms: Set<string>;
}

/** Pages that have any of the terms, all of which stand for one typed word. */
function scoreAny(search: Search, terms: string[], exact?: string): Scores {
  const scores: Scores = new Map();
  for (const term of terms) {
    const worth = term === exact ? 1 : COMPLETION_WORTH;
    search.terms.add(term);
    search.index.eachPosting(term, (page, weight) => {
      const count = weight & MAX_COUNT;
      const damping =
        SATURATION * (1 - LENGTH_BIAS + (LENGTH_BIAS * page.length) / search.averageLength);
      const score =
        (count * (SATURATION + 1)) / (count + damping) + (weight & IN_TITLE ? TITLE_WORTH : 0);
      if (score * worth > (scores.get(page) ?? 0)) scores.set(page, score * worth);
    });
  }
  const rarity = Math.log(1 + (search.index.pages.size - scores.size + 0.5) / (scores.size + 0.5));
  for (const [page, score] of scores) scores.set(page, score * rarity);
  return scores;
}

/** Pages that are in at least `needed` of the lists. */
function combine(lists: Scores[], needed = lists.length): Scores {
  if (lists.length === 1 && lists[0]) return lists[0];
  const sums: Scores = new Map();
  // Such a page is bound to be in one of the shortest lists.
  const bySize = lists.toSorted((one, other) => one.size - other.size);
  for (const shortList of bySize.slice(0, lists.length - needed + 1)) {
    for (const page of shortList.keys()) {
      let [sum, found] = [0, 0];
      for (const list of lists) {
        const score = list.get(page) ?? 0;
        sum += score;
        if (score > 0) found++;
      }
      if (found >= needed) sums.set(page, sum);
    }
  }
  return sums;
}

/** The word or its completions; failing those, what it may be a slip for. */
function scoreWord(search: Search, word: string): Scores {
  const completions = word.length < 3 ? [word] : search.index.termsStarting(word);
  const shortest = completions
    .sort((one, other) => one.length - other.length)
    .slice(0, MAX_COMPLETIONS);
  let scores = scoreAny(search, shortest, word);
  for (let slips = 1; scores.size === 0 && slips <= slipsAllowed(word); slips++) {
    const near = search.index.termsWhere((term) => isNear(word, term, slips) && term[0] !== "\t");
    scores = scoreAny(search, near.slice(0, MAX_COMPLETIONS));
  }
  return scores;
}

/** All pairs of the run; failing that, half of them, which forgives a wrong character or a particle. */
function scoreRun(search: Search, run: string): Scores {
  const pairs = pairsOf(run).slice(0, -1).slice(0, MAX_PAIRS);
  if (pairs.length === 0) {
    search.terms.add(run);
    return scoreAny({ ...search, terms: new Set() }, search.index.termsStarting(run));
  }
  const lists = pairs.map((pair) => scoreAny(search, [pair], pair));
  const whole = combine(lists);
  if (whole.size > 0) return whole;
  // A Korean word may end in a particle of one or two syllables that the page does not use.
  if (/^\p{sc=Hangul}{3,}$/u.test(run)) {
    for (const dropped of [1, 2]) {
      const stem = combine(lists.slice(0, -dropped));
      if (stem.size > 0) return stem;
    }
  }
  return pairs.length < 3 ? whole : combine(lists, Math.ceil(pairs.length / 2));
}

/** The pages that match every word of the query, with their scores. */
export function runQuery(index: PageIndex, query: string): { scores: Scores; terms: Set<string> } {
  let totalLength = 0;
  for (const page of index.pages.values()) totalLength += page.length;
  const search: Search = {
    index,
    averageLength: totalLength / index.pages.size || 1,
    terms: new Set(),
  };
  const lists: Scores[] = [];
  for (const word of [...new Set(wordsOf(normalize(query)))].slice(0, MAX_WORDS)) {
    lists.push(isUnspaced(word) ? scoreRun(search, word) : scoreWord(search, stemOf(word)));
    if (lists.at(-1)?.size === 0) break;
  }
  const scores = combine(lists);
  for (const term of compoundTerms(normalize(query))) {
    index.eachPosting(term, (page) => {
      const score = scores.get(page);
      if (score) scores.set(page, score + COMPOUND_WORTH);
    });
  }
  return { scores, terms: search.terms };
}
