import type { StateBlock } from "markdown-it";
import { WIKILINK } from "../wikilink.ts";

type BlockRule = (state: StateBlock, start: number, end: number, silent: boolean) => boolean;

const WIKILINKS = new RegExp(WIKILINK.source, "g");
/** The parser has replaced every NUL in the page by now, so one can stand in for a bar. */
const MASK = "\0";

function maskBars(text: string): string {
  return text.replace(WIKILINKS, (link) =>
    // In `| [[ | ]] |` the brackets are the cells.
    /`|\[\[\s*\|/.test(link) ? link : link.replace(/(?<!\\)\|/g, MASK),
  );
}

/** Makes the table rule blind to the bar in `[[Title|label]]`, which would end the cell. */
export function keepingWikilinks(table: BlockRule): BlockRule {
  return (state, start, end, silent) => {
    const { src, tokens, env } = state;
    const first = tokens.length;
    state.src = (env.maskedSource ??= maskBars(src)) as string;
    const isTable = table(state, start, end, silent);
    state.src = src;
    for (const token of tokens.slice(first)) token.content = token.content.replaceAll(MASK, "|");
    return isTable;
  };
}
