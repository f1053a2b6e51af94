import type { AstroGlobal } from "astro";
import { cacheFor } from "../http/cache-headers.ts";
import { allowStyles } from "../http/reply-headers.ts";
import { READING_STYLES_SOURCE } from "../inline-look.ts";
import { loadArticle, type ArticleView } from "./article.ts";

/** Sets the status and cache tags of an article's reply. It never asks who is reading. */
export async function serveArticle(
  { locals, response }: AstroGlobal,
  title: string,
): Promise<ArticleView | Response> {
  const view = await loadArticle(locals, title);
  cacheFor(response.headers, view.tags);
  allowStyles(response.headers, READING_STYLES_SOURCE);
  if (view.location) {
    response.headers.set("location", view.location);
    return new Response(null, { status: 302, headers: response.headers });
  }
  if (!view.shown) response.status = 404;
  return view;
}
