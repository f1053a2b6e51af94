import { Budget, TooComplex } from "./budget.ts";
import { directionOf, hasRightToLeft } from "./direction.ts";
import type { Document } from "./document.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { hasMdxSyntax } from "./syntax/mdx.ts";
import { escapeHtml, tokenize } from "./tokens.ts";
import { writeBlocks } from "./write-blocks.ts";
import { Writer } from "./writer.ts";

const NOTICE = "This page has too much markup to format, so it is shown as it was typed.";

function format(body: string, idPrefix: string, mdx: boolean): Document {
  const budget = new Budget();
  const tokens = tokenize(body, budget, mdx);
  const direction = hasRightToLeft(body) ? directionOf(tokens) : null;
  const writer = new Writer(budget, idPrefix);
  writeBlocks(writer, tokens, direction);
  return writer.finish(direction ?? "ltr");
}

function asTyped(body: string): Document {
  // None can be clicked, but a flood of links should still be refused for what it is.
  const externalLinks = [...new Set(body.match(/https?:\/\/[^\s<>"()[\]]+/gi))];
  return {
    parts: [
      `<p class="render-notice">${NOTICE}</p>`,
      `<pre class="plain-source" tabindex="0">\n${escapeHtml(body)}</pre>`,
    ],
    tentativeLinks: [],
    sections: [],
    references: [],
    externalLinks,
    labelledLinks: externalLinks.map((url) => ({ url, label: "" })),
    headings: [],
    direction: "ltr",
    plainText: body,
  };
}

export interface ParseOptions {
  /** Keeps the ids of a sidebar or footer apart from those of the article beside it. */
  idPrefix?: string | undefined;
  mdx?: boolean | undefined;
}

export function parsePage(
  text: string,
  { idPrefix = "", mdx = false }: ParseOptions = {},
): Document {
  const { body } = splitFrontMatter(text);
  try {
    return format(body, idPrefix, mdx && hasMdxSyntax(body));
  } catch (error) {
    if (error instanceof TooComplex) return asTyped(body);
    throw error;
  }
}
