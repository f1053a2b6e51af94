/** Shows what a reader can use of an MDX page. No expression is evaluated and no import is read. */
import type { StateBlock, StateInline } from "markdown-it";
import { allowedElement, REFUSED } from "../allowed-html.ts";
import { COST, spend } from "../budget.ts";
import { indentOf, lineAt, readIndented, startOf } from "./lines.ts";

const TAG_START = /<(\/?)([A-Z][\w.]{0,60})(?=[\s/>])/y;
const STATEMENT = /^(?:import|export)[ {]/;
const LONGEST_PIECE = 10_000;

/** A component's tag, or with no name a comment. */
export interface Piece {
  name: string;
  opens: boolean;
  closes: boolean;
  /** From a `title`, `label` or `text` attribute. */
  caption: string;
  end: number;
}

/** A page with no component, comment or statement is read as Markdown, whatever its file's name. */
export function hasMdxSyntax(text: string): boolean {
  return /^[ \t]*<[A-Z]|<\/[A-Z]|<[A-Z][^<>]*\/>|\{\/\*|^\ufeff?(?:import|export)[ {]/m.test(text);
}

/** Just past the `>` that is in no string and no expression, or -1. */
function tagEnd(text: string): number {
  let [depth, quote] = [0, ""];
  for (let at = 1; at < text.length; at++) {
    const character = text.charAt(at);
    if (quote) quote = character === quote ? "" : quote;
    else if (character === "{") depth++;
    else if (character === "}") depth--;
    else if (depth > 0) continue;
    else if (character === '"' || character === "'") quote = character;
    else if (character === ">") return at + 1;
  }
  return -1;
}

function pieceAt(state: StateBlock | StateInline, start: number, limit: number): Piece | null {
  TAG_START.lastIndex = start;
  const [, slash, name = ""] = TAG_START.exec(state.src) ?? [];
  if (!name && !state.src.startsWith("{/*", start)) return null;
  const element = name.toLowerCase();
  const isHtml = allowedElement(element) !== null || REFUSED.has(element);
  if (isHtml && name === name.toUpperCase()) return null;
  const text = state.src.slice(start, Math.min(limit, start + LONGEST_PIECE));
  const length = name ? tagEnd(text) : text.includes("*/}") ? text.indexOf("*/}") + 3 : -1;
  spend(state, (length < 0 ? text.length : length) * COST.character);
  if (length < 0) return null;
  const tag = text.slice(0, length);
  const caption = /\s(?:title|label|text)=(["'])(.{1,200}?)\1/.exec(tag)?.[2] ?? "";
  const closes = slash === "/" || tag.endsWith("/>");
  return { name, opens: slash === "", closes, caption, end: start + length };
}

export function inlineMdxRule(state: StateInline, silent: boolean): boolean {
  const piece = state.env.mdx ? pieceAt(state, state.pos, state.posMax) : null;
  if (!piece) return false;
  if (!silent && piece.name) state.push("component", "span", 0).meta = { piece };
  state.pos = piece.end;
  return true;
}

/** Tags that have their lines to themselves are boxes around blocks. */
export function blockMdxRule(
  state: StateBlock,
  start: number,
  end: number,
  silent: boolean,
): boolean {
  if (!state.env.mdx) return false;
  const pieces: Piece[] = [];
  let line = start;
  for (let at = startOf(state, start); at < (state.eMarks[line] ?? 0);) {
    const piece = pieceAt(state, at, state.eMarks[end - 1] ?? 0);
    if (!piece) {
      // Text follows. Left to the next rules, `<Aside>text</Aside>` would be taken for HTML.
      const paragraph = state.md.block.ruler.getRules("").at(-1);
      return !silent && pieces.length > 0 && (paragraph?.(state, start, end, false) ?? false);
    }
    pieces.push(piece);
    while ((state.eMarks[line] ?? Infinity) < piece.end) line++;
    at = state.skipSpaces(piece.end);
  }
  if (silent) return pieces.length > 0;
  for (const piece of pieces) if (piece.name) state.push("component", "div", 0).meta = { piece };
  state.line = line + 1;
  return true;
}

/** MDX has no indented code, so the content of a component may be indented freely. */
export function mdxIndentRule(state: StateBlock, line: number, end: number): boolean {
  if (!state.env.mdx || indentOf(state, line) < 4) return false;
  state.push("indent_open", "", 1).hidden = true;
  readIndented(state, line, end, state.sCount[line] ?? 0);
  state.push("indent_close", "", -1);
  return true;
}

/** A paragraph that starts with `import` or `export` is JavaScript, and is left out. */
export function mdxStatementRule(state: StateBlock, start: number, end: number): boolean {
  if (!state.env.mdx || state.level > 0 || !STATEMENT.test(lineAt(state, start))) return false;
  state.line = start;
  while (state.line < end && !state.isEmpty(state.line)) state.line++;
  return true;
}
