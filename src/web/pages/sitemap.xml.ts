import type { APIRoute } from "astro";
import { cacheFor } from "../http/cache-headers.ts";
import { TAG_ANY_TITLE } from "../../core/cache-tags.ts";
import { titleUrl } from "../urls.ts";
import { articleTitles } from "../reading/page-titles.ts";
import { escapeXml, xmlResponse } from "../reading/xml.ts";
import { generatorOf } from "../../settings/generator.ts";

/** The most that the sitemap protocol allows in one file. */
const MAX_URLS = 50_000;

export const GET: APIRoute = async ({ locals, url }) => {
  // A static site's pages are to be found there, and not in these copies.
  const isSite = generatorOf(locals.backend, locals.settings) !== "none";
  const titles = (isSite ? [] : await articleTitles(locals)).sort().slice(0, MAX_URLS);
  const response = xmlResponse("application/xml", [
    '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">',
    ...titles.map(
      (title) => `<url><loc>${escapeXml(url.origin + titleUrl("wiki", title))}</loc></url>`,
    ),
    "</urlset>",
  ]);
  cacheFor(response.headers, [TAG_ANY_TITLE]);
  return response;
};
