import { TAG_ALL } from "../../core/cache-tags.ts";
import type { Catalog } from "../../storage/catalog.ts";

/** Purges keep pages fresh. This bounds the harm of one that is lost. */
const CDN_SECONDS = 30 * 24 * 60 * 60;
const DOUBTFUL_SECONDS = 30;
/** See `markAuthor`. */
export const CHANGED_COOKIE = "hedgerow_changed";
// Netlify has no way to say "no parameter at all", so the key names one that no page reads.
const NO_QUERY = ["none"];

/** Lets the CDN keep a reply until one of its tags is purged. Only the named query keys tell copies apart. */
export function cacheFor(
  headers: Headers,
  tags: string[],
  { query = NO_QUERY }: { query?: string[] } = {},
): void {
  headers.set("cache-control", "public, max-age=0, must-revalidate");
  headers.set("netlify-cdn-cache-control", `public, durable, s-maxage=${CDN_SECONDS}`);
  headers.set("netlify-cache-tag", [...new Set([TAG_ALL, ...tags])].join(","));
  headers.set("netlify-vary", `query=${query.join("|")},cookie=${CHANGED_COOKIE}`);
}

/**
 * A save during a render may purge before this reply reaches the CDN, and nothing would purge it
 * again. Call this last: a reply that may be out of date is then kept only briefly.
 */
export async function shortenIfOvertaken(headers: Headers, catalog: Catalog): Promise<void> {
  if (!headers.has("netlify-cdn-cache-control") || (await catalog.isCurrent())) return;
  headers.set("netlify-cdn-cache-control", `public, durable, s-maxage=${DOUBTFUL_SECONDS}`);
}
