/** Every address of the wiki. Each one starts with the base path that the site was built with. */
import { wikiUrl, withoutBase } from "../core/base-path.ts";
import { isRefusal, type Refusal } from "../core/refusal.ts";
import { parseTitle, titleFromUrl, titleUrl } from "../core/title.ts";
import type { Proposed, Saved, Waiting } from "../editing/outcome.ts";
import { categoryTitle } from "../wiki/category.ts";

// These two live in core/, because the renderer and the gate need them too.
export { titleUrl, wikiUrl };

type Query = Record<string, string | null | undefined>;

/** Astro decodes a path until it stops changing, so a title is read from the request itself. */
export function titleIn(request: Request, { asFolder = false } = {}): string | Refusal {
  const segments = withoutBase(new URL(request.url).pathname).split("/");
  return titleFromUrl(segments.slice(2, asFolder ? -1 : undefined).join("/"));
}

/** Leaves out empty values. */
export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value ? [[key, value]] : []));
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}

export function specialUrl(name: string, query: Query = {}): string {
  return withQuery(wikiUrl(`/special/${name}`), query);
}

/** A tag such as `a//b` makes no title, and so has no page of its own. */
export function categoryUrl(tag: string): string {
  const title = parseTitle(categoryTitle(tag));
  return isRefusal(title) ? specialUrl("categories", { tag }) : titleUrl("wiki", title);
}

export function revisionUrl(title: string, id: string): string {
  return withQuery(titleUrl("revision", title), { id });
}

/** What one revision changed. */
export function diffUrl(title: string, to: string): string {
  return withQuery(titleUrl("diff", title), { to });
}

export function signInUrl(request: Request): string {
  const { pathname, search } = new URL(request.url);
  return withQuery(wikiUrl("/login"), { next: pathname + search });
}

/** Where an author sees the result. The CDN never keeps a revision, so that one cannot be stale. */
export function outcomeUrl(title: string, outcome: Saved | Waiting | Proposed): string {
  if (outcome.status !== "saved") return specialUrl("held", { id: outcome.id });
  const { revision, siteBuild: build } = outcome;
  if (build !== undefined) return specialUrl("saved", { title, revision, build });
  return outcome.fresh ? titleUrl("wiki", title) : revisionUrl(title, outcome.revision);
}
