export interface IndexedPage {
  path: string;
  blob: string;
  /** The number of its words. */
  length: number;
  redirect: boolean;
  /** Set once the page has been changed or removed. Its postings then count for nothing. */
  outdated?: true;
}

/** A weight is a byte: how often the term is in the text, plus this if it is in the title. */
export const IN_TITLE = 0x80;
export const MAX_COUNT = IN_TITLE - 1;

export interface Entry {
  page: IndexedPage;
  weights: Map<string, number>;
}

/** An inverted index that never changes. Flat arrays keep it small and quick to load. */
export interface Segment {
  pages: IndexedPage[];
  /** Sorted. */
  terms: string[];
  /** The postings of `terms[i]` run from `starts[i]` to `starts[i + 1]`. */
  starts: Uint32Array;
  /** A page's place in `pages` times 256, plus a weight. */
  postings: Uint32Array;
}

/** The place of the first term that is not before this one. */
export function seek({ terms }: Segment, term: string): number {
  let [low, high] = [0, terms.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((terms[middle] ?? "") < term) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function postingsAt({ starts, postings }: Segment, index: number): Uint32Array {
  return postings.subarray(starts[index], starts[index + 1]);
}

export function buildSegment(entries: Entry[]): Segment {
  const lists = new Map<string, number[]>();
  let size = 0;
  for (const [place, { weights }] of entries.entries()) {
    size += weights.size;
    for (const [term, weight] of weights) {
      const list = lists.get(term);
      if (list) list.push(place * 256 + weight);
      else lists.set(term, [place * 256 + weight]);
    }
  }
  const terms = [...lists.keys()].sort();
  const starts = new Uint32Array(terms.length + 1);
  const postings = new Uint32Array(size);
  let end = 0;
  for (const [index, term] of terms.entries()) {
    for (const posting of lists.get(term) ?? []) postings[end++] = posting;
    starts[index + 1] = end;
  }
  // A term cut from a page would keep the page's whole text in memory, so they are copied.
  return {
    pages: entries.map(({ page }) => page),
    terms: structuredClone(terms),
    starts,
    postings,
  };
}

/** One segment with the pages of all, less those that have since been changed or removed. */
export function mergeSegments(segments: Segment[]): Segment {
  const pages: IndexedPage[] = [];
  const readers = segments.map((segment) => ({
    segment,
    next: 0,
    places: segment.pages.map((page) => (page.outdated ? -1 : pages.push(page) - 1)),
  }));
  const postings = new Uint32Array(segments.reduce((sum, one) => sum + one.postings.length, 0));
  const terms: string[] = [];
  const starts = [0];
  let end = 0;
  for (;;) {
    let term: string | undefined;
    for (const { segment, next } of readers) {
      const own = segment.terms[next];
      if (own !== undefined && (term === undefined || own < term)) term = own;
    }
    if (term === undefined) break;
    for (const reader of readers) {
      const { segment, places, next } = reader;
      if (segment.terms[next] !== term) continue;
      const stop = segment.starts[next + 1] ?? 0;
      for (let index = segment.starts[next] ?? 0; index < stop; index++) {
        const posting = segment.postings[index] ?? 0;
        const place = places[posting >>> 8] ?? -1;
        if (place >= 0) postings[end++] = place * 256 + (posting & 0xff);
      }
      reader.next++;
    }
    if (end === starts.at(-1)) continue;
    terms.push(term);
    starts.push(end);
  }
  return { pages, terms, starts: Uint32Array.from(starts), postings: postings.subarray(0, end) };
}
