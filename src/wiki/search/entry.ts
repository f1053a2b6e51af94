import { fold } from "../../core/title.ts";
import type { FileEntry } from "../../storage/content-store.ts";
import { parsePage } from "../markdown/parse.ts";
import { candidatesFor } from "../markdown/targets.ts";
import { redirectTarget } from "../redirect.ts";
import { IN_TITLE, MAX_COUNT, type Entry } from "./segment.ts";
import { normalize, termsOf, wordsOf } from "./words.ts";

/** More than any prose under the page limit has. It bounds what one page adds to the index. */
const MAX_TERMS = 60_000;

/**
 * A link is filed as a term: a tab before each title. The first is a page that it may lead to;
 * any others would win over that one if they existed.
 */
export function linkTerm(titles: string[]): string {
  return titles.map((title) => `\t${fold(title)}`).join("");
}

/** What the index keeps of a page, and its text for snippets. */
export function readEntry(
  file: FileEntry,
  title: string,
  text: string,
): Entry & { plainText: string } {
  const weights = new Map<string, number>();
  const target = redirectTarget(text);
  const { references, plainText } = parsePage(target === null ? text : "");
  if (target !== null) weights.set(linkTerm([target]), 1);
  for (const reference of references) {
    const titles = candidatesFor(reference, title)
      .filter(({ route }) => route === "wiki")
      .map(({ name }) => name);
    for (const [index, name] of titles.entries())
      weights.set(linkTerm([name, ...titles.slice(0, index)]), 1);
  }
  const words = wordsOf(normalize(plainText));
  let length = 0;
  for (const word of words) {
    for (const term of termsOf(word)) {
      const count = weights.get(term) ?? 0;
      if (count < MAX_COUNT && (count > 0 || weights.size < MAX_TERMS))
        weights.set(term, count + 1);
      length++;
    }
  }
  for (const term of wordsOf(normalize(title)).flatMap(termsOf)) {
    weights.set(term, (weights.get(term) ?? 0) | IN_TITLE);
  }
  const page = { path: file.path, blob: file.blob, length, redirect: target !== null };
  return { page, weights, plainText };
}
