import type { StateInline } from "markdown-it";

export const WIKILINK = /(!?)\[\[((?:[^[\]\n]|\[[^[\]\n]{0,200}\](?!\](?!\]))){1,1000})\]\]/y;

export interface Wikilink {
  target: string;
  label: string | null;
}

/** Reads what stands between the double brackets: `Target#Heading|label`. */
export function readWikilink(inner: string): Wikilink {
  const bar = inner.indexOf("|");
  if (bar < 0) return { target: inner.trim(), label: null };
  // In a table the bar has to be escaped, and some editors escape it everywhere.
  const target = inner.slice(0, bar).replace(/\\$/, "").trim();
  return { target, label: inner.slice(bar + 1).trim() || null };
}

/** Runs after the rules for links and images, so that `[[1]](url)` stays a Markdown link. */
export function wikilinkRule(state: StateInline, silent: boolean): boolean {
  WIKILINK.lastIndex = state.pos;
  const match = WIKILINK.exec(state.src);
  if (!match?.[2]?.trim() || WIKILINK.lastIndex > state.posMax) return false;
  if (!silent) {
    const token = state.push("wikilink", "", 0);
    token.markup = match[1] ?? "";
    token.content = match[2];
  }
  state.pos += match[0].length;
  return true;
}
