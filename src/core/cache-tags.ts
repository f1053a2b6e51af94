import { foldPath } from "./paths.ts";

/** On every cached reply. Purged when settings change or the catalog is rebuilt. */
export const TAG_ALL = "all";
/** Purged by every change to a page: for the feed and search results. */
export const TAG_ANY_CHANGE = "any-change";
/** Purged when any file is made or removed: for the sitemap, and pages with too many links to tag. */
export const TAG_ANY_TITLE = "any-title";

// FNV-1a. Tags must be short ASCII, and a collision only costs a needless purge.
function shortHash(path: string): string {
  let hash = 0x811c9dc5;
  for (const character of foldPath(path)) {
    hash = Math.imul(hash ^ (character.codePointAt(0) ?? 0), 0x01000193);
  }
  return (hash >>> 0).toString(36);
}

/** Purged when the file at this path changes in any way. */
export function contentTag(path: string): string {
  return `c-${shortHash(path)}`;
}

/** Purged only when the file is made or removed: for pages that link to it. */
export function existenceTag(path: string): string {
  return `e-${shortHash(path)}`;
}
