import Turndown, { type Rule } from "turndown";
import { escapeHtml } from "../../../markdown/tokens.ts";
import { childrenOf, has, HEADINGS } from "./dom.ts";
import { escapeNeighbours, escapeText, joinText } from "./escape.ts";
import { writeTable } from "./tables.ts";
import { urlOf, writeImage, writeLink, type Destination } from "./write-links.ts";

export type Locate = (linkOrImage: Element) => Destination;

const WORD = /[\p{L}\p{N}]/u;

const block = (text: string): string => `\n\n${text}\n\n`;
const indent = (text: string, by: number): string =>
  text.trim().replace(/\n(?=.)/g, `\n${" ".repeat(by)}`);
const quoted = (text: string): string =>
  text.trim().replace(/^.*/gm, (line) => (line ? `> ${line}` : ">"));
const inTags = (tag: string, content: string): string => `<${tag}>${content}</${tag}>`;

/** Markdown's marks do not work between punctuation and a letter, or around blocks. */
function emphasis(mark: string, tag: string, same: string): Rule["replacement"] {
  return (content, element) => {
    if (content.trim() === "" || content.includes("\n\n")) return content;
    if (element.parentElement?.closest(same)) return content;
    const { previousSibling: before, nextSibling: after, textContent: own } = element;
    const touches = (neighbour: Node | null, edge: 0 | -1): boolean => {
      const outer = neighbour?.textContent?.at(edge === 0 ? -1 : 0) ?? " ";
      if (/\s/.test(outer) || /\s/.test(own.at(edge) ?? "")) return false;
      return neighbour?.nodeType === 1 || (WORD.test(outer) && !WORD.test(content.at(edge) ?? ""));
    };
    const isSafe = !touches(before, 0) && !touches(after, -1) && content === content.trim();
    return isSafe ? mark + content + mark : inTags(tag, content);
  };
}

function listItem(content: string, item: HTMLElement, numbers: Map<Element, number>): string {
  const list = item.parentElement;
  let marker = "- ";
  if (list?.matches("ol")) {
    const number = numbers.get(list) ?? (Math.abs(Number(list.getAttribute("start"))) || 1);
    numbers.set(list, number + 1);
    marker = `${number}. `;
  }
  return `${marker}${indent(content, marker.length)}\n`;
}

function linkedCode(node: Node, locate: Locate): string {
  if (node.nodeType !== 1) return node.nodeType === 3 ? escapeHtml(node.nodeValue ?? "") : "";
  const element = node as Element;
  const inner = Array.from(node.childNodes, (child) => linkedCode(child, locate)).join("");
  if (!element.matches("a[href]")) return inner;
  return `<a href="${escapeHtml(urlOf(locate(element)))}">${inner}</a>`;
}

/** A fence cannot hold a link, so a block with one stays HTML. */
function codeBlock(pre: HTMLElement, locate: Locate): string {
  if (has(pre, "a[href]")) return inTags("pre", linkedCode(pre, locate).trimEnd());
  const code = pre.textContent.replaceAll("\ufffc", "").trimEnd();
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${pre.getAttribute("data-language") ?? ""}\n${code}\n${fence}`;
}

/** By selector. A later rule outranks an earlier one. */
function rulesFor(locate: Locate): Record<string, Rule["replacement"]> {
  const cells = new Map<Element, string>();
  const numbers = new Map<Element, number>();
  const bold = emphasis("**", "b", "b, strong, dt");
  return {
    "b, strong": bold,
    "i, em": emphasis("*", "i", "i, em"),
    "s, strike, del": emphasis("~~", "del", "s, strike, del"),
    mark: emphasis("==", "mark", "mark"),
    "sub, sup, u, ins, kbd, samp, var, q, ruby, rt, rp": (content, { localName }) =>
      content.includes("\n\n") ? content : inTags(localName, content),
    tt: (content) => (content.includes("\n\n") ? content : inTags("code", content)),
    br: (_, { previousSibling, nextSibling }) => (previousSibling && nextSibling ? "<br>\n" : ""),
    [HEADINGS]: (content, { localName }) => {
      const text = content
        .trim()
        .replace(/\s*\n\s*/g, " ")
        .replace(/ (#+)$/, " \\$1");
      return block(`${"#".repeat(Number(localName[1]))} ${text}`);
    },
    li: (content, item) => listItem(content, item, numbers),
    dt: (content) => block(/^[^*\n]+$/.test(content.trim()) ? `**${content.trim()}**` : content),
    dd: (content, item) => {
      // A colon in wikitext is also how a table, a formula or code is indented.
      const isOneBlock =
        /^\s*(?:\$\$|```|<table>|\| )/.test(content) && childrenOf(item).length < 2;
      return block(isOneBlock ? content.trim() : quoted(content));
    },
    blockquote: (content) => block(quoted(content)),
    pre: (_, pre) => block(codeBlock(pre, locate)),
    "td, th, caption": (content, cell) => {
      cells.set(cell, content.trim());
      return "";
    },
    table: (_, table) => block(writeTable(table, (cell) => cells.get(cell) ?? "")),
    "a[href]": (content, link) => writeLink(content, link, locate(link)),
    img: (_, image) => writeImage(image, locate(image)),
    "[data-markdown]": (_, element) => element.getAttribute("data-markdown") ?? "",
    "[data-footnote]": (content, note) =>
      block(`[^${note.getAttribute("data-footnote")}]: ${indent(content, 4)}`),
  };
}

/** Writes a cleaned page as Markdown. `locate` says where each link and picture now leads. */
export function toMarkdown(body: HTMLElement, locate: Locate): string {
  joinText(body);
  escapeNeighbours(body);
  const turndown = new Turndown({ hr: "***" });
  turndown.escape = escapeText;
  for (const [selector, replacement] of Object.entries(rulesFor(locate))) {
    const names = /^[\w, ]+$/.test(selector) ? new Set(selector.split(", ")) : null;
    // Comparing names is many times quicker than matching a selector.
    const filter: Rule["filter"] = (one) => names?.has(one.localName) ?? one.matches(selector);
    turndown.addRule(selector, { filter, replacement });
  }
  return turndown.turndown(body);
}
