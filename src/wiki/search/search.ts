import { titleOfPath } from "../../core/paths.ts";
import { fold, titleUrl } from "../../core/title.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { currentIndex } from "./current-index.ts";
import { phrasesIn, withPhrases } from "./phrases.ts";
import { readPlainTexts } from "./plain-texts.ts";
import { runQuery } from "./query.ts";
import type { IndexedPage } from "./segment.ts";
import { snippetOf, type SnippetPart } from "./snippet.ts";

export const MAX_RESULTS = 50;
const QUERY_CHARACTERS = 300;
const REDIRECT_WORTH = 0.3;

export interface SearchResult {
  title: string;
  url: string;
  /** Plain text. `parts` is the same, cut at the matching words. */
  snippet: string;
  parts: SnippetPart[];
}

export interface SearchResults {
  results: SearchResult[];
  total: number;
  /** False while the index is being built or cannot be brought up to date. Do not cache that. */
  complete: boolean;
}

export async function searchPages(
  backend: Backend,
  settings: Settings,
  query: string,
  { limit = 20, offset = 0 }: { limit?: number | undefined; offset?: number | undefined } = {},
): Promise<SearchResults> {
  const typed = query.slice(0, QUERY_CHARACTERS).trim();
  if (typed === "") return { results: [], total: 0, complete: true };
  const { index, complete } = await currentIndex(backend, settings);
  const { scores, terms } = runQuery(index, typed);
  const titleOf = ({ path }: IndexedPage): string =>
    titleOfPath(settings.site.pagesFolder, path) ?? path;

  for (const [page, score] of scores) if (page.redirect) scores.set(page, score * REDIRECT_WORTH);
  // The page of that very title comes first, even if the title is an emoji and has no words.
  const pathLength = `${settings.site.pagesFolder}/${typed.normalize("NFC")}.md`.length;
  for (const page of index.pages.values()) {
    if (page.path.length === pathLength && fold(titleOf(page)) === fold(typed))
      scores.set(page, Number.MAX_VALUE);
  }
  const ranked = [...scores]
    .sort(
      ([one, oneScore], [other, otherScore]) =>
        otherScore - oneScore || (one.path < other.path ? -1 : 1),
    )
    .map(([page]) => page);
  const found = await withPhrases(backend, ranked, phrasesIn(typed), titleOf);
  const shown = found.slice(offset, offset + Math.min(limit, MAX_RESULTS));

  const texts = await readPlainTexts(
    backend,
    shown.filter(({ redirect }) => !redirect),
  );
  const results = shown.map((page) => {
    const parts = snippetOf(texts.get(page.blob) ?? "", terms);
    const title = titleOf(page);
    return {
      title,
      url: titleUrl("wiki", title),
      snippet: parts.map(({ text }) => text).join(""),
      parts,
    };
  });
  return { results, total: found.length, complete };
}
