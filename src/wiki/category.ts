import { fold } from "../core/title.ts";

const PREFIX = "Category:";

/** The page that lists a tag's members, below any text of its own. */
export function categoryTitle(tag: string): string {
  return PREFIX + tag;
}

/** The tag whose members a page lists, or null for an ordinary page. */
export function categoryOf(title: string): string | null {
  return (fold(title).startsWith(fold(PREFIX)) && title.slice(PREFIX.length).trim()) || null;
}
