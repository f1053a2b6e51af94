import { titleOfPath } from "../../core/paths.ts";
import { fold } from "../../core/title.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { currentIndex } from "./current-index.ts";
import { linkTerm } from "./entry.ts";
import { normalize } from "./words.ts";

export interface Backlink {
  title: string;
  redirect: boolean;
}

/** The other pages that link or redirect to a title, whether or not it exists. */
export async function backlinks(
  backend: Backend,
  settings: Settings,
  title: string,
): Promise<Backlink[]> {
  const { index } = await currentIndex(backend, settings);
  const titleOf = (path: string): string => titleOfPath(settings.site.pagesFolder, path) ?? path;
  const existing = new Set([...index.pages.keys()].map((path) => fold(titleOf(path))));
  const own = linkTerm([title]);
  // A link that looks elsewhere first leads here only if this page exists and those do not.
  const fallbacks = (existing.has(fold(title)) ? index.termsStarting(`${own}\t`) : []).filter(
    (term) =>
      !term
        .split("\t")
        .slice(2)
        .some((rival) => existing.has(rival)),
  );
  const found = new Map<string, Backlink>();
  for (const term of [own, ...fallbacks]) {
    index.eachPosting(term, ({ path, redirect }) =>
      found.set(path, { title: titleOf(path), redirect }),
    );
  }
  return [...found.values()]
    .filter((link) => link.title !== title)
    .sort((one, other) => one.title.localeCompare(other.title, "en"));
}

/** Titles that start with what was typed, then those with a word that does, then any that hold it. */
export async function completeTitles(
  backend: Backend,
  settings: Settings,
  typed: string,
  limit = 20,
): Promise<string[]> {
  const { index } = await currentIndex(backend, settings);
  const wanted = normalize(fold(typed.trim()));
  const ranked = [...index.pages.keys()].flatMap((path) => {
    const title = titleOfPath(settings.site.pagesFolder, path) ?? path;
    const plain = normalize(fold(title));
    if (!plain.includes(wanted)) return [];
    const startsWord = plain.includes(` ${wanted}`) || plain.includes(`/${wanted}`);
    return [{ title, rank: plain.startsWith(wanted) ? 0 : startsWord ? 1 : 2 }];
  });
  return ranked
    .sort(
      (one, other) =>
        one.rank - other.rank ||
        one.title.length - other.title.length ||
        (one.title < other.title ? -1 : 1),
    )
    .slice(0, limit)
    .map(({ title }) => title);
}
