import type { AstroGlobal } from "astro";
import { existenceTag } from "../../core/cache-tags.ts";
import { pagePath } from "../../core/paths.ts";
import { categoryOf } from "../../wiki/category.ts";
import { cacheFor } from "../http/cache-headers.ts";
import { allowStyles } from "../http/reply-headers.ts";
import { READING_STYLES_SOURCE } from "../inline-look.ts";
import { titleUrl } from "../urls.ts";
import { loadArticle, type ArticleView } from "./article.ts";
import { listCategory, listFolder, type Listing } from "./listing.ts";

/** What site generators and GitHub show for a folder. */
const INDEX_NAMES = ["index", "_index", "README"];

export interface ServedArticle extends ArticleView {
  listing: Listing | null;
}

/** An address that ends in a slash looks for the folder's index first; any other looks last. */
async function loadOrIndex(
  locals: App.Locals,
  title: string,
  asFolder: boolean,
): Promise<ArticleView> {
  const own = asFolder ? null : await loadArticle(locals, title);
  if (own?.shown) return own;
  const paths = INDEX_NAMES.map((name) =>
    pagePath(locals.settings.site.pagesFolder, `${title}/${name}`),
  );
  const found = await locals.backend.catalog.find(paths);
  const index = INDEX_NAMES.find((_, place) => found[place]);
  const view = index
    ? await loadArticle(locals, `${title}/${index}`)
    : (own ?? (await loadArticle(locals, title)));
  const ownTag = existenceTag(pagePath(locals.settings.site.pagesFolder, title));
  return { ...view, tags: [...view.tags, ownTag, ...paths.map(existenceTag)] };
}

/** Sets the status and cache tags of an article's reply. It never asks who is reading. */
export async function serveArticle(
  { locals, response }: AstroGlobal,
  title: string,
  { asFolder = false } = {},
): Promise<ServedArticle | Response> {
  const view = await loadOrIndex(locals, title, asFolder);
  const tag = categoryOf(view.title);
  let listing: Listing | null = null;
  if (tag) listing = await listCategory(locals, tag);
  else if (asFolder && !view.shown) listing = await listFolder(locals, title);
  if (!listing) cacheFor(response.headers, view.tags);
  else if (listing.cacheTag) cacheFor(response.headers, [...view.tags, listing.cacheTag]);
  if (listing?.titles.length === 0) listing = null;
  allowStyles(response.headers, READING_STYLES_SOURCE);

  // A slash after the title of a page is only a slip.
  const isSlip = asFolder && listing?.kind !== "folder" && !view.title.includes("/", title.length);
  const location = view.location ?? (isSlip ? titleUrl("wiki", title) : null);
  if (location) {
    response.headers.set("location", location);
    return new Response(null, { status: 302, headers: response.headers });
  }
  if (!view.shown && !listing) response.status = 404;
  return { ...view, listing };
}
