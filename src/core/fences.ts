// A fence may open inside a quote or a list item. With a backtick after it, it is inline code.
const OPENING = /^[\s>]*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?!`)(?=[^`]*$)|~{3,})/;
const CLOSING = /^[\s>]*(`{3,}|~{3,})\s*$/;

export type LineKind = "prose" | "fence" | "code";

/**
 * What each line of Markdown is, without the cost of parsing it. A block that never closes counts
 * as prose, so that a stray fence cannot change how the rest of the page is read.
 */
export function kindsOfLines(lines: string[]): LineKind[] {
  const kinds = lines.map((): LineKind => "prose");
  let fence: string | undefined;
  let start = 0;
  for (const [index, line] of lines.entries()) {
    if (fence === undefined) {
      fence = OPENING.exec(line)?.[1];
      start = index;
    } else if (CLOSING.exec(line)?.[1]?.startsWith(fence)) {
      kinds.fill("fence", start, index + 1).fill("code", start + 1, index);
      fence = undefined;
    }
  }
  return kinds;
}
