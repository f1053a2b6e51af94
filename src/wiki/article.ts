import { contentTag, existenceTag, TAG_ANY_TITLE } from "../core/cache-tags.ts";
import { isMdx, pagePath } from "../core/paths.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { usesDisplayTitles } from "./display-title.ts";
import { findPaths } from "./find-paths.ts";
import type { Direction, Heading } from "./markdown/document.ts";
import { renderMarkdown, type RenderOptions } from "./markdown/render.ts";
import { hasMdxSyntax } from "./markdown/syntax/mdx.ts";
import { withMediaWikiAnchors } from "./mediawiki-anchors.ts";
import { findPage } from "./page.ts";
import { highlightLimit } from "./time-limit.ts";

export const SIDEBAR_TITLE = "_Sidebar";
export const FOOTER_TITLE = "_Footer";

// A reply can have 500 tags, and shows an article, the sidebar and the footer.
const ARTICLE_TAGS = 280;
const SIDEBAR_TAGS = 150;
const FOOTER_TAGS = 40;

export interface Article {
  html: string;
  headings: Heading[];
  direction: Direction;
  /** Cache tags that are purged when a link's target is made or removed. */
  tags: string[];
}

async function render(
  { catalog }: Backend,
  settings: Settings,
  page: { title: string; text: string; idPrefix?: string } & Pick<
    RenderOptions,
    "afterHeading" | "mdx" | "withTitle"
  >,
  maxTags: number,
): Promise<Article> {
  const { html, headings, direction, dependencies } = await renderMarkdown(page.text, {
    title: page.title,
    idPrefix: page.idPrefix ?? "",
    pagesFolder: settings.site.pagesFolder,
    find: (paths) => findPaths(catalog, paths),
    highlightLimit,
    mdx: page.mdx,
    withTitle: page.withTitle,
    afterHeading: page.afterHeading,
  });
  const tags = dependencies.length > maxTags ? [TAG_ANY_TITLE] : dependencies.map(existenceTag);
  const hasOldIds = settings.site.mediaWikiAnchors && !page.idPrefix;
  const shown = hasOldIds ? withMediaWikiAnchors(html, headings) : html;
  return { html: shown, headings, direction, tags: [...new Set(tags)] };
}

export function renderArticle(
  backend: Backend,
  settings: Settings,
  { title, text, path = "" }: { title: string; text: string; path?: string },
  afterHeading?: RenderOptions["afterHeading"],
): Promise<Article> {
  return render(backend, settings, { title, text, afterHeading, mdx: isMdx(path) }, ARTICLE_TAGS);
}

/** A text as it would look if it were saved under this title. */
export async function renderPreview(
  backend: Backend,
  settings: Settings,
  { title, text }: { title: string; text: string },
): Promise<Article> {
  const mdx = hasMdxSyntax(text) && isMdx((await findPage(backend, settings, title)).path);
  const withTitle = usesDisplayTitles(backend, settings);
  return render(backend, settings, { title, text, mdx, withTitle }, ARTICLE_TAGS);
}

export function panelIdPrefix(title: string): string {
  return `${title.toLowerCase()}:`;
}

/** Empty when the page does not exist. Its tags count even then, since someone may make it. */
async function renderPanel(
  backend: Backend,
  settings: Settings,
  title: string,
  maxTags: number,
): Promise<Article> {
  const path = pagePath(settings.site.pagesFolder, title);
  const [entry] = await backend.catalog.find([path]);
  const text = entry ? await backend.catalog.text(entry.blob) : "";
  const idPrefix = panelIdPrefix(title);
  const panel = await render(backend, settings, { title, text, idPrefix }, maxTags);
  return { ...panel, tags: [contentTag(path), ...panel.tags] };
}

export function renderSidebar(backend: Backend, settings: Settings): Promise<Article> {
  return renderPanel(backend, settings, SIDEBAR_TITLE, SIDEBAR_TAGS);
}

export function renderFooter(backend: Backend, settings: Settings): Promise<Article> {
  return renderPanel(backend, settings, FOOTER_TITLE, FOOTER_TAGS);
}
