import MarkdownIt, { type StateBlock, type StateInline, type Token } from "markdown-it";
import cjkFriendly from "markdown-it-cjk-friendly";
import footnotes from "markdown-it-footnote";
import marks from "markdown-it-mark";
import { bareUrlLength } from "./bare-url.ts";
import { COST, spend, TooComplex, type Budget } from "./budget.ts";
import { fencedCalloutRule, indentedCalloutRule } from "./syntax/callouts.ts";
import { emojiRule } from "./syntax/emoji.ts";
import { INTERRUPTS } from "./syntax/lines.ts";
import { blockMathsRule, inlineMathsRule } from "./syntax/maths.ts";
import { blockMdxRule, inlineMdxRule, mdxIndentRule, mdxStatementRule } from "./syntax/mdx.ts";
import { keepingWikilinks } from "./syntax/table-bars.ts";
import { wikilinkRule } from "./wikilink.ts";

const MAX_NESTING = 50;

const markdown = new MarkdownIt({ html: true, linkify: true, maxNesting: MAX_NESTING });

// Destinations stay as typed here. They are judged in one place, together with those in HTML.
markdown.normalizeLink = (url) => url;
markdown.normalizeLinkText = (url) => url;
markdown.validateLink = () => true;

// As on GitHub, a bare link starts with a scheme or "www.", so that README.md stays a file name.
markdown.linkify.set({ fuzzyLink: false }).add("//", null);
markdown.linkify.add("www.", {
  validate: bareUrlLength,
  normalize: (match) => void (match.url = `http://${match.url}`),
});
for (const scheme of ["http:", "https:", "ftp:"]) {
  markdown.linkify.add(scheme, {
    validate(text, start) {
      const length = text.startsWith("//", start) ? bareUrlLength(text, start + 2) : 0;
      return length && length + 2;
    },
  });
}

markdown.use(footnotes).disable("footnote_inline");
markdown.inline.ruler.after("footnote_ref", "wikilink", wikilinkRule);
markdown.use(cjkFriendly).use(marks);
markdown.inline.ruler.after("escape", "maths", inlineMathsRule);
markdown.inline.ruler.after("linkify", "emoji", emojiRule);
markdown.inline.ruler.before("html_inline", "mdx", inlineMdxRule);

const blocks = markdown.block.ruler;
const [table] = blocks.getRules("");
if (table) blocks.at("table", keepingWikilinks(table), { alt: ["paragraph", "reference"] });
blocks.before("code", "mdx_indent", mdxIndentRule);
blocks.after("fence", "mdx_statement", mdxStatementRule);
blocks.after("fence", "mdx", blockMdxRule, INTERRUPTS);
blocks.after("fence", "maths", blockMathsRule, INTERRUPTS);
blocks.after("fence", "fenced_callout", fencedCalloutRule, INTERRUPTS);
blocks.after("fence", "indented_callout", indentedCalloutRule, INTERRUPTS);

// `a==b or c==d` compares, and highlights nothing.
markdown.inline.State = class extends markdown.inline.State {
  override scanDelims(start: number, inWords: boolean): ReturnType<StateInline["scanDelims"]> {
    const run = super.scanDelims(start, inWords);
    if (this.src[start] !== "=") return run;
    const followsOperand = /[\w)\]]/.test(this.src.charAt(start - 1));
    return { ...run, can_open: run.can_open && run.length === 2 && !followsOperand };
  }
};

// The rest of this file charges the parser's work to the page's budget.

markdown.block.State = class extends markdown.block.State {
  override push(...args: Parameters<StateBlock["push"]>): Token {
    // Any deeper, and markdown-it would silently drop the rest of the page.
    if (args[2] === 1 && this.level + 1 >= MAX_NESTING) throw new TooComplex();
    spend(this, COST.token);
    return super.push(...args);
  }
};

markdown.inline.State = class extends markdown.inline.State {
  override push(...args: Parameters<StateInline["push"]>): Token {
    spend(this, COST.token);
    return super.push(...args);
  }
};

function chargeLine(state: StateBlock): boolean {
  spend(state, COST.line);
  return false;
}

const FOOTNOTE_LABEL = /\[\^[^ \n\]]*/y;

function chargeStep(state: StateInline): boolean {
  FOOTNOTE_LABEL.lastIndex = state.pos;
  spend(state, COST.step + (FOOTNOTE_LABEL.exec(state.src)?.[0].length ?? 0));
  return false;
}

blocks.before("table", "charge", chargeLine, INTERRUPTS);
markdown.inline.ruler.before("text", "charge", chargeStep);

// Each level of nested brackets reads its whole label again.
const { parseLinkLabel } = markdown.helpers;
markdown.helpers.parseLinkLabel = (state, start, disableNested) => {
  const end = parseLinkLabel(state, start, disableNested);
  spend(state, Math.max(end - start, 0) * COST.character);
  return end;
};

// A bracket that is never closed is searched to the end of its paragraph, at each level.
const skipToken = markdown.inline.skipToken.bind(markdown.inline);
markdown.inline.skipToken = (state) => {
  spend(state, COST.character);
  skipToken(state);
};

// The footnote plugin copies the whole token list once for each note.
markdown.core.ruler.before("footnote_tail", "charge", (state) => {
  const notes = (state.env.footnotes as { list?: unknown[] } | undefined)?.list?.length ?? 0;
  spend(state, notes * state.tokens.length);
});

export function tokenize(body: string, budget: Budget, mdx = false): Token[] {
  return markdown.parse(body, { budget, mdx });
}

export const { escapeHtml, unescapeAll } = markdown.utils;
