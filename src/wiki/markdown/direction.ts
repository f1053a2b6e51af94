import type { Token } from "markdown-it";
import type { Direction } from "./document.ts";

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{1e900}-\u{1e95f}]/u;

export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/**
 * The direction of most words in the prose, or null if there are none. `dir="auto"` goes by the
 * first letter alone, and so turns round an Arabic sentence that starts with a Latin name.
 */
export function directionOf(blocks: Token[]): Direction | null {
  let lead = 0;
  let words = 0;
  for (const token of blocks.flatMap((block) => block.children ?? [])) {
    if (token.type !== "text" && token.type !== "wikilink") continue;
    for (const word of token.content.match(/\p{L}\S*/gu) ?? []) {
      lead += hasRightToLeft(word) ? 1 : -1;
      words++;
    }
  }
  if (words === 0) return null;
  return lead >= 0 ? "rtl" : "ltr";
}
