import { mergeSegments, postingsAt, seek, type IndexedPage, type Segment } from "./segment.ts";

const MAX_SEGMENTS = 8;

/** The words and links of all pages: one large segment, then small ones for later changes. */
export class PageIndex {
  readonly #pages = new Map<string, IndexedPage>();
  #segments: Segment[] = [];

  /** By path. */
  get pages(): ReadonlyMap<string, IndexedPage> {
    return this.#pages;
  }

  add(segment: Segment): void {
    for (const page of segment.pages) {
      this.remove(page.path);
      this.#pages.set(page.path, page);
    }
    this.#segments.push(segment);
    if (this.#segments.length > MAX_SEGMENTS) {
      this.#segments.push(mergeSegments(this.#segments.splice(1)));
    }
  }

  remove(path: string): void {
    const page = this.#pages.get(path);
    if (page) page.outdated = true;
    this.#pages.delete(path);
  }

  compact(): Segment {
    const whole = mergeSegments(this.#segments);
    this.#segments = [whole];
    return whole;
  }

  eachPosting(term: string, visit: (page: IndexedPage, weight: number) => void): void {
    for (const segment of this.#segments) {
      const index = seek(segment, term);
      if (segment.terms[index] !== term) continue;
      for (const posting of postingsAt(segment, index)) {
        const page = segment.pages[posting >>> 8];
        if (page && !page.outdated) visit(page, posting & 0xff);
      }
    }
  }

  termsStarting(prefix: string): string[] {
    const found = this.#segments.flatMap((segment) =>
      segment.terms.slice(seek(segment, prefix), seek(segment, `${prefix}\uffff`)),
    );
    return [...new Set(found)];
  }

  termsWhere(test: (term: string) => boolean): string[] {
    return [...new Set(this.#segments.flatMap(({ terms }) => terms.filter(test)))];
  }
}
