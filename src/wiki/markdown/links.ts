import { LRUCache } from "lru-cache";
import type { Document, LabelledLink } from "./document.ts";
import { parsePage } from "./parse.ts";

type Links = Pick<Document, "externalLinks" | "labelledLinks">;

// Several steps of a save ask about the same two texts, the page before and after.
const recent = new LRUCache<string, Links>({ max: 2 });

function linksOf(text: string): Links {
  const parsed = recent.get(text) ?? parsePage(text);
  const links = { externalLinks: parsed.externalLinks, labelledLinks: parsed.labelledLinks };
  recent.set(text, links);
  return links;
}

/**
 * Every URL outside this wiki that a reader of the page can click or that the browser would load,
 * exactly as the page gives it to the browser. A URL in code, a comment or front matter is not
 * among them, so it counts as added by the edit that brings it out.
 */
export function externalLinks(text: string): string[] {
  return [...linksOf(text).externalLinks];
}

/** The same URLs, once for each place where they stand, with what a reader sees there. */
export function labelledLinks(text: string): LabelledLink[] {
  return [...linksOf(text).labelledLinks];
}
