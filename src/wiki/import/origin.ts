import { isWikilinkUrl } from "../markdown/destination.ts";
import { decodeLeniently, splitTarget } from "../markdown/targets.ts";
import type { Finder } from "./finder.ts";
import type { Dialect, SourcePage } from "./source.ts";

const WIKI_URLS = [
  /^https?:\/\/(?:www\.)?github\.com\/([^/]+\/[^/]+)\/wiki(?:\/([^?#]*))?(?:[?#]|$)/i,
  /^https?:\/\/raw\.github(?:usercontent)?\.com\/wiki\/([^/]+\/[^/]+)\/([^?#]+)/i,
];

/** Reads the address of a page or file in a wiki on GitHub. */
export function readWikiUrl(url: string): { repository: string; name: string } | null {
  const [, repository, name] = WIKI_URLS.map((pattern) => pattern.exec(url)).find(Boolean) ?? [];
  return repository
    ? { repository: repository.toLowerCase(), name: decodeLeniently(name || "Home") }
    : null;
}

/** The GitHub wiki that this folder is a copy of: most full addresses in it name files that are here. */
export function guessRepository(pages: SourcePage[], find: Finder): string | null {
  const urls = pages.flatMap(({ links }) =>
    links.flatMap(({ target }) => readWikiUrl(target) ?? []),
  );
  let best: { repository: string | null; found: number } = { repository: null, found: 0 };
  for (const [repository, group] of Map.groupBy(urls, (url) => url.repository)) {
    const names = new Set(group.map(({ name }) => name));
    // Every wiki has these, so they prove nothing.
    for (const common of ["Home", "FAQ"]) names.delete(common);
    const found = [...names].filter((name) => find(name, "", "top-first")).length;
    if (found >= 2 && found * 2 > names.size && found > best.found) best = { repository, found };
  }
  return best.repository;
}

/** Goes by which side of the bar names more files. With no evidence, by the folder's look. */
export function guessDialect(pages: SourcePage[], find: Finder, isVault: boolean): Dialect {
  if (isVault) return "obsidian";
  let leadOfRight = 0;
  for (const { file, links } of pages) {
    const leads = (target: string): number => {
      const { name } = splitTarget({ syntax: "wikilink", target });
      return Number(
        isWikilinkUrl(target) || name === "" || find(name, file.path, "top-first") !== null,
      );
    };
    for (const { label, target, embed } of links) {
      if (embed) leadOfRight--;
      else if (label?.startsWith("alt=")) leadOfRight++;
      else if (label !== null) leadOfRight += leads(label) - leads(target);
    }
  }
  if (leadOfRight !== 0) return leadOfRight > 0 ? "github" : "obsidian";
  return pages.some(({ name }) => /^_(?:Sidebar|Footer)$/i.test(name)) ? "github" : "obsidian";
}
