import {
  all,
  childrenOf,
  has,
  HEADINGS,
  lineOf,
  parseHtml,
  retag,
  replace,
  verbatim,
} from "./dom.ts";

/** What belongs to MediaWiki's skin, or was hidden from readers. */
const FURNITURE = `script, style, link, meta, #toc, .toc, .mw-editsection, .mw-empty-elt, .magnify,
  .mw-cite-backlink, .footnote-back, .footnotes > hr, .mw-headline-number, .linenos, input, map`;
const HIDDEN = /(?:^|;)\s*display\s*:\s*none/i;
const MATHS = ".mwe-math-element, .mwe-math-fallback-source-inline, img.tex, span.math, math";
const NOTES = "ol.references > li, .footnotes > ol > li";
const BOXES = "table.mbox, table.ambox, table.ombox, table.nmbox, table.tmbox, table.messagebox";

function texOf(formula: Element): string {
  const written =
    formula.querySelector("annotation")?.textContent ??
    (formula.querySelector("img") ?? formula).getAttribute("alt") ??
    formula.textContent.trim().replace(/^\$+([^]*?)\$+$|^\\[([]([^]*)\\[)\]]$/, "$1$2");
  const bare = written.trim().replace(/^\{\\(?:display|text)style ([^]*)\}$/, "$1");
  return bare.replace(/\s+/g, " ").trim();
}

function markMaths(body: HTMLElement): void {
  for (const formula of all(body, MATHS)) {
    if (!body.contains(formula)) continue;
    const tex = texOf(formula);
    const parent = formula.parentElement;
    const standsAlone = parent?.matches("dd") && lineOf(parent) === lineOf(formula);
    const isBlock =
      standsAlone || formula.matches(".display") || has(formula, "math[display=block]");
    const markdown = isBlock ? `\n\n$$\n${tex}\n$$\n\n` : `$${tex}$`;
    replace(formula, tex ? verbatim(body, markdown) : "");
  }
}

/** A note that nothing cites stays an item of a list, since Markdown would not show it. */
function markFootnotes(body: HTMLElement): void {
  const notes = new Map(all(body, NOTES).map((note) => [`#${note.id}`, note]));
  const numbers = new Map<Element, number>();
  for (const link of all(body, "sup.reference > a, a.footnote-ref")) {
    const note = notes.get(link.getAttribute("href") ?? "");
    if (!note) continue;
    const number = numbers.get(note) ?? numbers.size + 1;
    numbers.set(note, number);
    replace(link.closest("sup.reference") ?? link, verbatim(body, `[^${number}]`));
  }
  for (const [note, number] of numbers) {
    const definition = retag(note, "div");
    definition.setAttribute("data-footnote", String(number));
    body.appendChild(definition);
  }
}

/** Gives each `pre` its language, and leaves `code` only where a code span can hold it. */
function markCode(body: HTMLElement): void {
  for (const block of all(body, "pre")) {
    const classes = `${block.parentElement?.className} ${block.className}`;
    const language =
      /(?:mw-highlight-lang|source|language)-([\w+#-]+)/.exec(classes)?.[1] ??
      (has(block, "code") ? /^[\w+#-]+/.exec(block.className)?.[0] : "");
    block.setAttribute("data-language", language ?? "");
    for (const lineBreak of all(block, "br")) replace(lineBreak, "\n");
  }
  for (const code of all(body, "code, tt")) {
    if (code.closest("pre")) continue;
    if (has(code, "a[href], img, br, data, pre, p")) retag(code, "tt");
    else {
      const { textContent } = code;
      retag(code, "code").textContent = textContent;
    }
  }
}

function isMessageBox(table: Element, [first, second, ...others]: HTMLElement[]): boolean {
  if (!first) return false;
  if (!second || table.matches(BOXES) || has(table, ".mbox-text")) return true;
  // An icon with a text beside it. MediaWiki shows a missing picture as a link with its name.
  const isIcon = /^(?:|[^:]+:.+\.(?:png|svg|gif|jpe?g))$/i.test(lineOf(first));
  return others.length === 0 && isIcon && first.parentElement === second.parentElement;
}

/** Markdown has no use for the boxes that MediaWiki lays a page out with. */
function simplifyLayout(body: HTMLElement): void {
  for (const item of all(body, "ul.gallery > li")) retag(item, "div");
  for (const gallery of all(body, "ul.gallery")) retag(gallery, "div");
  for (const table of all(body, "table").reverse()) {
    const cells = all(table, "td, th").filter((cell) => cell.closest("table") === table);
    if (!isMessageBox(table, cells) || childrenOf(table).some((child) => child.matches("caption")))
      continue;
    const box = body.ownerDocument.createElement("blockquote");
    for (const cell of cells) box.appendChild(retag(cell, "div"));
    replace(table, box);
  }
  // A picture's link to its own description is MediaWiki's doing, and not the author's.
  for (const link of all(body, "a.image, a.mw-file-description, a.selflink:not([href])")) {
    retag(link, link.matches(".selflink") ? "b" : "span");
  }
  for (const heading of all(body, HEADINGS)) {
    for (const inner of all(heading, "b, strong")) retag(inner, "span");
  }
}

/** Parses a rendered page, and leaves what its authors wrote. */
export function cleanPage(html: string): HTMLElement {
  const body = parseHtml(html);
  markMaths(body);
  for (const element of all(body, FURNITURE)) element.remove();
  for (const element of all(body, "[style]")) {
    const isHidden = HIDDEN.test(element.getAttribute("style") ?? "");
    // A reader can open what is only folded away.
    if (isHidden && !element.closest(".mw-collapsible, .NavFrame, .collapsible")) element.remove();
  }
  markFootnotes(body);
  markCode(body);
  simplifyLayout(body);
  return body;
}
