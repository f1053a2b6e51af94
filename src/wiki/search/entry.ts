import { isMdx } from "../../core/paths.ts";
import { fold } from "../../core/title.ts";
import type { FileEntry } from "../../storage/content-store.ts";
import { frontMatterFields } from "../markdown/front-matter-fields.ts";
import { parsePage } from "../markdown/parse.ts";
import { candidatesFor } from "../markdown/targets.ts";
import { redirectTarget } from "../redirect.ts";
import { IN_TITLE, MAX_COUNT, type Entry } from "./segment.ts";
import { compoundTerms, normalize, termsOf, wordsOf } from "./words.ts";

/** More than any prose under the page limit has. It bounds what one page adds to the index. */
const MAX_TERMS = 60_000;

/**
 * A link is filed as a term: a tab before each title. The first is a page that it may lead to;
 * any others would win over that one if they existed.
 */
export function linkTerm(titles: string[]): string {
  return titles.map((title) => `\t${fold(title)}`).join("");
}

/** No word and no title starts with a line end. */
export const TAG_MARK = "\t\n";

/** A tag is filed under its folded form, followed by the page's own spelling. */
export function tagTerm(tag: string, spelling = tag): string {
  return `${TAG_MARK}${fold(tag)}\t${spelling}`;
}

/** What the index keeps of a page, and its text for snippets. */
export function readEntry(
  file: FileEntry,
  title: string,
  text: string,
): Entry & { plainText: string } {
  const weights = new Map<string, number>();
  const target = redirectTarget(text);
  const { references, plainText } = parsePage(target === null ? text : "", {
    mdx: isMdx(file.path),
  });
  const fields = frontMatterFields(text);
  for (const tag of fields.tags) weights.set(tagTerm(tag), 1);
  if (target !== null) weights.set(linkTerm([target]), 1);
  for (const reference of references) {
    const titles = candidatesFor(reference, title)
      .filter(({ route }) => route === "wiki")
      .map(({ name }) => name);
    for (const [index, name] of titles.entries())
      weights.set(linkTerm([name, ...titles.slice(0, index)]), 1);
  }
  const plain = normalize(plainText);
  const words = wordsOf(plain);
  let length = 0;
  for (const word of words) {
    for (const term of termsOf(word)) {
      const count = weights.get(term) ?? 0;
      if (count < MAX_COUNT && (count > 0 || weights.size < MAX_TERMS))
        weights.set(term, count + 1);
      length++;
    }
  }
  const names = normalize(`${title} ${fields.title ?? ""}`);
  for (const term of compoundTerms(`${names} ${plain}`)) {
    if (weights.size < MAX_TERMS) weights.set(term, 1);
  }
  for (const term of wordsOf(names).flatMap(termsOf)) {
    weights.set(term, (weights.get(term) ?? 0) | IN_TITLE);
  }
  const page = { path: file.path, blob: file.blob, length, redirect: target !== null };
  return { page, weights, plainText };
}
