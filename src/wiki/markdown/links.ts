import { parsePage } from "./parse.ts";

/**
 * Every URL outside this wiki that a reader of the page can click or that the browser would load,
 * exactly as the page gives it to the browser. A URL in code, a comment or front matter is not
 * among them, so it counts as added by the edit that brings it out.
 */
export function externalLinks(text: string): string[] {
  return parsePage(text).externalLinks;
}
