import { contentTag } from "../../core/cache-tags.ts";
import { pagePath } from "../../core/paths.ts";
import { titleUrl } from "../urls.ts";
import { renderArticle, renderFooter, renderSidebar, type Article } from "../../wiki/article.ts";
import { readPageToShow, type Page } from "../../wiki/page.ts";
import { redirectAnchor, redirectTarget } from "../../wiki/redirect.ts";
import { sectionLinks } from "./section-links.ts";

const MAX_REDIRECTS = 5;

export interface ArticleView {
  title: string;
  /** Null when there is no such page. */
  shown: { page: Page; article: Article } | null;
  redirectedFrom: string | null;
  /** Set when a redirect names a heading, which only a new address can scroll to. */
  location: string | null;
  sidebar: Article;
  footer: Article;
  tags: string[];
}

interface Trail {
  /** The pages passed, ending in the one to show. */
  pages: Page[];
  /** Every title looked at: a change to any of them changes where the trail ends. */
  titles: string[];
}

/** A redirect that loops or leads nowhere is shown as itself, so that someone can mend it. */
async function followRedirects({ backend, settings }: App.Locals, title: string): Promise<Trail> {
  const [pages, titles]: [Page[], string[]] = [[], []];
  let next: string | null = title;
  while (next !== null) {
    titles.push(next);
    const page = await readPageToShow(backend, settings, next);
    if (!page || pages.length > MAX_REDIRECTS || pages.some(({ path }) => path === page.path)) {
      return { pages: pages.slice(0, 1), titles };
    }
    pages.push(page);
    next = redirectTarget(page.text);
  }
  return { pages, titles };
}

/** A redirect shows its target in place: the reader's `#anchor` holds, and no address can loop. */
export async function loadArticle(locals: App.Locals, title: string): Promise<ArticleView> {
  const { backend, settings } = locals;
  const [{ pages, titles }, sidebar, footer] = await Promise.all([
    followRedirects(locals, title),
    renderSidebar(backend, settings),
    renderFooter(backend, settings),
  ]);
  const page = pages.at(-1);
  const redirect = pages.length > 1 ? pages[0] : undefined;
  const anchor = redirect ? redirectAnchor(redirect.text) : "";
  const shown = page
    ? { page, article: await renderArticle(backend, settings, page, sectionLinks(page.title)) }
    : null;
  return {
    title: page?.title ?? title,
    shown,
    redirectedFrom: redirect?.title ?? null,
    location: page && anchor ? titleUrl("wiki", page.title) + anchor : null,
    sidebar,
    footer,
    tags: [
      ...titles.map((one) => contentTag(pagePath(settings.site.pagesFolder, one))),
      ...(shown?.article.tags ?? []),
      ...sidebar.tags,
      ...footer.tags,
    ],
  };
}
