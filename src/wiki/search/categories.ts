import { titleOfPath } from "../../core/paths.ts";
import { fold } from "../../core/title.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { currentIndex } from "./current-index.ts";
import { TAG_MARK, tagTerm } from "./entry.ts";

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** The titles of the pages that have a tag, however they spell it. Incomplete lists are not for caches. */
export async function categoryMembers(
  backend: Backend,
  settings: Settings,
  tag: string,
): Promise<{ titles: string[]; complete: boolean }> {
  const { index, complete } = await currentIndex(backend, settings);
  const titles = new Set<string>();
  for (const term of index.termsStarting(tagTerm(tag, ""))) {
    index.eachPosting(term, ({ path }) =>
      titles.add(titleOfPath(settings.site.pagesFolder, path) ?? path),
    );
  }
  return { titles: [...titles].sort(byName), complete };
}

export async function allCategories(
  backend: Backend,
  settings: Settings,
): Promise<{ tag: string; size: number }[]> {
  const { index } = await currentIndex(backend, settings);
  const found = new Map<string, { tag: string; paths: Set<string> }>();
  for (const term of index.termsStarting(TAG_MARK)) {
    const tag = term.slice(term.lastIndexOf("\t") + 1);
    index.eachPosting(term, ({ path }) => {
      const category = found.get(fold(tag)) ?? { tag, paths: new Set() };
      found.set(fold(tag), category);
      category.paths.add(path);
    });
  }
  return [...found.values()]
    .map(({ tag, paths }) => ({ tag, size: paths.size }))
    .sort((one, other) => byName(one.tag, other.tag));
}
