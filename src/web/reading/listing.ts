import { TAG_ANY_CHANGE, TAG_ANY_TITLE } from "../../core/cache-tags.ts";
import { fold } from "../../core/title.ts";
import { specialUrl } from "../urls.ts";
import { allTitles } from "./page-titles.ts";

/** Pages that are listed at an article's address. */
export interface Listing {
  kind: "category" | "folder";
  titles: string[];
  /** Where a long list can be read in parts. */
  url: string;
  /** Null when the list may lack pages, and must not be cached. */
  cacheTag: string | null;
}

export async function listCategory(
  { backend, settings }: App.Locals,
  tag: string,
): Promise<Listing> {
  // No other article needs the search index.
  const { categoryMembers } = await import("../../wiki/search/categories.ts");
  const { titles, complete } = await categoryMembers(backend, settings, tag);
  const url = specialUrl("categories", { tag });
  return { kind: "category", titles, url, cacheTag: complete ? TAG_ANY_CHANGE : null };
}

export async function listFolder(locals: App.Locals, folder: string): Promise<Listing> {
  const prefix = `${folder}/`;
  const titles = (await allTitles(locals))
    .filter((title) => fold(title).startsWith(fold(prefix)))
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  const url = specialUrl("all-pages", { prefix });
  return { kind: "folder", titles, url, cacheTag: TAG_ANY_TITLE };
}
