import { LRUCache } from "lru-cache";
import type { Document, LabelledLink } from "./document.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { parsePage } from "./parse.ts";
import { hasMdxSyntax } from "./syntax/mdx.ts";

type Links = Pick<Document, "externalLinks" | "labelledLinks">;

// Several steps of a save ask about the same two texts, the page before and after.
const recent = new LRUCache<string, Links>({ max: 2 });

/** The text alone does not say whether its file is MDX, so a link in either reading counts. */
function readLinks(text: string): Links {
  const { externalLinks: urls, labelledLinks: labelled } = parsePage(text);
  const known = new Set(urls);
  const isMdx = hasMdxSyntax(splitFrontMatter(text).body);
  const inMdx = isMdx ? parsePage(text, { mdx: true }).labelledLinks : [];
  const all = [...labelled, ...inMdx.filter(({ url }) => !known.has(url))];
  return { externalLinks: [...new Set(all.map(({ url }) => url))], labelledLinks: all };
}

function linksOf(text: string): Links {
  const links = recent.get(text) ?? readLinks(text);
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
