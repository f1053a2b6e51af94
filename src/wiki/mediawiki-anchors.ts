import type { Heading } from "./markdown/document.ts";
import { escapeHtml } from "./markdown/tokens.ts";

// These bound what a hostile page can add to its own size.
const MAX_HEADINGS = 1000;
const MAX_CHARACTERS = 200;

const HEADING_TAG = /<h[1-6][^>]*? id="([^"]*)"[^>]*>/g;

/** The ids that MediaWiki gives headings with these texts, such as `Early_life` and `Notes_2`. */
export function mediaWikiIds(texts: string[]): string[] {
  const uses = new Map<string, number>();
  return texts.map((text) => {
    const id = text.trim().replace(/[\s_]+/g, "_");
    const use = (uses.get(id.toLowerCase()) ?? 0) + 1;
    uses.set(id.toLowerCase(), use);
    return use === 1 ? id : `${id}_${use}`;
  });
}

/** Lets each heading of a rendered page also be reached by the id that MediaWiki gave it. */
export function withMediaWikiAnchors(html: string, headings: Heading[]): string {
  const first = headings.slice(0, MAX_HEADINGS);
  const aliases = mediaWikiIds(first.map(({ text }) => text));
  const byId = new Map(first.map(({ id }, index) => [id, aliases[index]]));
  return html.replace(HEADING_TAG, (tag, id: string) => {
    const alias = byId.get(id);
    if (!alias || alias.length > MAX_CHARACTERS || byId.has(alias)) return tag;
    return `${tag}<span id="${escapeHtml(alias)}"></span>`;
  });
}
