import type { Token } from "markdown-it";
import { directionOf } from "./direction.ts";
import type { Direction } from "./document.ts";
import { writeRawHtml } from "./raw-html.ts";
import { calloutClass, calloutTitle } from "./syntax/callouts.ts";
import { unescapeAll } from "./tokens.ts";
import { writeCalloutMark, writeComponent } from "./write-boxes.ts";
import { footnoteIds, textOf, writeInline } from "./write-inline.ts";
import type { Attributes, Element, Writer } from "./writer.ts";

const TASK = /^\[([ xX])\][ \t]+/;
const CALLOUT = /^\[!([a-z]{1,20})\][+-]?[ \t]*/i;

/** Cuts a marker such as `[x]` off the paragraph that starts the container at `index`. */
function takeMarker(tokens: Token[], index: number, marker: RegExp): string | undefined {
  const inline = tokens[index + 2];
  const first = inline?.children?.[0];
  if (tokens[index + 1]?.type !== "paragraph_open" || first?.type !== "text") return undefined;
  // The source has to match as well, or an escaped bracket would count.
  const match = marker.test(inline?.content ?? "") ? marker.exec(first.content) : null;
  if (match) first.content = first.content.slice(match[0].length);
  return match?.[1];
}

function openItem(writer: Writer, tokens: Token[], index: number): Element | null {
  const mark = takeMarker(tokens, index, TASK);
  if (mark === undefined) return writer.open("li");
  const item = writer.open("li", { class: "task-list-item" });
  const done = mark !== " ";
  const state = { checked: done ? "" : null, "aria-label": done ? "Done" : "To do" };
  writer.open("input", { type: "checkbox", disabled: "", ...state });
  writer.text(" ");
  return item;
}

/** A quote that starts with `[!NOTE]` is a callout, and the rest of that line is its title. */
function openQuote(
  writer: Writer,
  tokens: Token[],
  index: number,
  own: Attributes,
): Element | null {
  const kind = takeMarker(tokens, index, CALLOUT)?.toLowerCase();
  const [paragraph, inline] = tokens.slice(index + 1, index + 3);
  if (!kind || !paragraph || !inline?.children) return writer.open("blockquote", own);
  const quote = writer.open("blockquote", { ...own, class: calloutClass(kind) });
  const lineEnd = inline.children.findIndex(({ type, level }) => type.endsWith("break") && !level);
  const line = lineEnd < 0 ? inline.children.splice(0) : inline.children.splice(0, lineEnd + 1);
  paragraph.hidden = inline.children.length === 0;
  const title = writer.open("p", { class: "callout-title" });
  if (textOf(line).trim()) writeInline(writer, line);
  else writer.text(calloutTitle(kind));
  writer.close(title);
  return quote;
}

/** Opens `name` inside a wrapper, and gives the outermost element that could be opened. */
function openWrapped(writer: Writer, wrapper: Element | null, name: string): Element | null {
  const inner = writer.open(name);
  return wrapper ?? inner;
}

function openBlock(
  writer: Writer,
  tokens: Token[],
  index: number,
  dir: Direction | null,
): Element | null {
  const token = tokens[index];
  if (!token || token.hidden) return null;
  switch (token.type) {
    case "list_item_open":
      return openItem(writer, tokens, index);
    case "blockquote_open":
      return openQuote(writer, tokens, index, { dir });
    case "callout_open":
      return writer.open("div", { class: calloutClass(token.info), dir });
    case "callout_title_open":
      return writer.open("p", { class: "callout-title" });
    case "table_open": {
      const scroller = writer.open("div", { class: "table-scroll", tabindex: "0", dir });
      return openWrapped(writer, scroller, "table");
    }
    case "footnote_block_open":
      return openWrapped(writer, writer.open("section", { class: "footnotes" }), "ol");
    case "footnote_open":
      return writer.open("li", { id: footnoteIds(writer, token).note });
    default: {
      // The Content-Security-Policy forbids the style attribute that markdown-it aligns cells with.
      const align = token.attrGet("style")?.toString().split(":")[1];
      return writer.open(token.tag, { start: token.attrGet("start")?.toString(), align, dir });
    }
  }
}

function writeCode(writer: Writer, token: Token): void {
  const language = unescapeAll(token.info).trim().split(/\s/, 1)[0] ?? "";
  if (language === "math") return writer.formula(token.content.trim(), true);
  const pre = writer.open("pre", { tabindex: "0" });
  writer.open("code", { class: language ? `language-${language}` : null });
  writer.code(language, token.content);
  writer.close(pre);
}

function writeWayBack(writer: Writer, token: Token): void {
  const href = `#${footnoteIds(writer, token).citation}`;
  writer.text(" ");
  const link = writer.open("a", { href, class: "footnote-back", "aria-label": "Back to the text" });
  writer.text("\u21a9\ufe0e");
  writer.close(link);
}

function writeLeaf(writer: Writer, token: Token): void {
  if (token.type === "inline") writeInline(writer, token.children ?? []);
  else if (token.type === "html_block") writeRawHtml(writer, token.content);
  else if (token.type === "footnote_anchor") writeWayBack(writer, token);
  else if (token.type === "maths") writer.formula(token.content, true);
  else if (token.type === "component") writeComponent(writer, token);
  else if (token.type.startsWith("callout_")) writeCalloutMark(writer, token);
  else if (token.type === "hr") writer.open("hr");
  else if (token.tag === "code") writeCode(writer, token);
}

function blockAt(tokens: Token[], start: number): Token[] {
  let end = start + 1;
  for (let depth = 1; depth > 0 && end < tokens.length; end++) depth += tokens[end]?.nesting ?? 0;
  return tokens.slice(start, end);
}

/** With `pageDirection`, a top-level block that runs the other way is marked. */
export function writeBlocks(
  writer: Writer,
  tokens: Token[],
  pageDirection: Direction | null,
): void {
  const open: (Element | null)[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.nesting === 1) {
      const own = pageDirection && open.length === 0 ? directionOf(blockAt(tokens, index)) : null;
      open.push(openBlock(writer, tokens, index, own === pageDirection ? null : own));
    } else if (token.nesting === -1) {
      if (token.type === "heading_close" && token.level === 0)
        writer.closeSectionHeading(open.pop());
      else writer.close(open.pop());
      if (open.length === 0) writer.text("\n");
    } else writeLeaf(writer, token);
  }
}
