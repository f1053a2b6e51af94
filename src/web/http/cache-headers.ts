import { TAG_ALL } from "../../core/cache-tags.ts";

/** Purges keep pages fresh. This bounds the harm of one that is lost to a race with a render. */
const CDN_SECONDS = 24 * 60 * 60;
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
  headers.set("netlify-vary", `query=${query.join("|")}`);
}
