/** Docusaurus rewrites a page before MDX reads it. */
import { blank, type Construct } from "./reading.ts";

const LIVE_BLOCK = /^( *(`{3,4}) *mdx-code-block\n)([^]*?\n)( *\2)$/gm;
const HEADING_ID = /^(#{1,6}(?!#).*?)(\{#[\w:.-]+\})[ \t]*$/gm;
const COMMENT = /<!--[^]*?-->/g;

/** Gives the text that MDX gets, with every offset kept, and what was taken out of it. */
export function asDocusaurusReads(page: string): { text: string; constructs: Construct[] } {
  const constructs: Construct[] = [];
  const text = page
    .replace(LIVE_BLOCK, (source: string, open: string, _, body: string, close: string, offset) => {
      constructs.push({ kind: "a fence that is run", source, offset: offset as number });
      return blank(open) + body + blank(close);
    })
    .replace(HEADING_ID, (line: string, heading: string, source: string, offset: number) => {
      constructs.push({ kind: "a heading's id", source, offset });
      return heading.padEnd(line.length);
    })
    .replace(COMMENT, (source: string, offset: number, whole: string) => {
      // A backslash or a backtick on its lines decides whether it is a comment at all.
      const end = whole.indexOf("\n", offset + source.length);
      const context = whole.slice(whole.lastIndexOf("\n", offset) + 1, end < 0 ? undefined : end);
      constructs.push({ kind: "HTML", source, context, offset });
      return blank(source);
    });
  for (const { 0: source, index } of text.matchAll(/mdx-code-block[^]*/g))
    constructs.push({ kind: "a fence that is run", source, offset: index });
  return { text, constructs };
}
