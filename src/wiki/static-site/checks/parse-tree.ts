import type { Root } from "mdast";
import { directiveFromMarkdown } from "mdast-util-directive";
import { fromMarkdown, type Options } from "mdast-util-from-markdown";
import { gfmFootnoteFromMarkdown } from "mdast-util-gfm-footnote";
import { gfmTableFromMarkdown } from "mdast-util-gfm-table";
import { mdxFromMarkdown } from "mdast-util-mdx";
import { directive } from "micromark-extension-directive";
import { gfmFootnote } from "micromark-extension-gfm-footnote";
import { gfmTable } from "micromark-extension-gfm-table";
import { mdxjs } from "micromark-extension-mdxjs";
import { lineAt, Unparsable } from "./reading.ts";

export interface Syntax {
  mdx: boolean;
  directives: boolean;
}

/** Each extension slows the parser down, so one is used only if the text may need it. */
function optionsFor(text: string, { mdx, directives }: Syntax): Options {
  const wanted = [
    mdx && ([mdxjs(), mdxFromMarkdown()] as const),
    directives &&
      /::|:[^\s:]{1,99}[[{]/.test(text) &&
      ([directive(), directiveFromMarkdown()] as const),
    /^[ \t>|:-]*[|:][ \t|:-]*$/m.test(text) && ([gfmTable(), gfmTableFromMarkdown()] as const),
    text.includes("[^") && ([gfmFootnote(), gfmFootnoteFromMarkdown()] as const),
  ].filter((pair) => pair !== false);
  return {
    extensions: wanted.map(([syntax]) => syntax),
    mdastExtensions: wanted.map(([, tree]) => tree),
  };
}

/** Builds a syntax tree. JavaScript in the page is parsed and never run. */
export function parseTree(text: string, syntax: Syntax): Root {
  try {
    return fromMarkdown(text, optionsFor(text, syntax));
  } catch (error) {
    const { reason, line } = error as { reason?: string; line?: number };
    if (reason === undefined) throw error;
    // A tag that is never closed has its place in the message alone.
    const named = Number(/\((\d+):\d+-/.exec(reason)?.[1]);
    throw new Unparsable(
      `It is not valid MDX: ${reason.slice(0, 300)}. To show { or < as text, write \\{ or \\<`,
      line ?? (named || lineAt(text, text.length)),
    );
  }
}
