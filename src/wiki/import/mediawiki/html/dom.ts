import { createRequire } from "node:module";

// The DOM that turndown itself uses. Its own types are declared under another package's name.
const domino = createRequire(import.meta.url)("@mixmark-io/domino") as {
  createDocument(html: string): Document;
};

export const HEADINGS = "h1, h2, h3, h4, h5, h6";

export function parseHtml(html: string): HTMLElement {
  return domino.createDocument(`<!doctype html><body>${html}`).body;
}

export function all(root: Element, selector: string): HTMLElement[] {
  return Array.from(root.querySelectorAll<HTMLElement>(selector));
}

export function has(root: Element, selector: string): boolean {
  return Boolean(root.querySelector(selector));
}

export function childrenOf(parent: Element): HTMLElement[] {
  return Array.from(parent.children) as HTMLElement[];
}

// Domino's own `replaceWith` can leave the parent's list of children broken.
export function replace(old: Element, ...nodes: (Node | string)[]): void {
  for (const node of nodes) {
    const one = typeof node === "string" ? old.ownerDocument.createTextNode(node) : node;
    old.parentNode?.insertBefore(one, old);
  }
  old.parentNode?.removeChild(old);
}

/** Puts an element of another kind in this one's place, with the same content. */
export function retag(element: Element, name: string): HTMLElement {
  const other = element.ownerDocument.createElement(name);
  while (element.firstChild) other.appendChild(element.firstChild);
  replace(element, other);
  return other;
}

/** An element that stands for this Markdown, which is written out as it is. */
export function verbatim(beside: Element, markdown: string): HTMLElement {
  const element = beside.ownerDocument.createElement("data");
  element.setAttribute("data-markdown", markdown);
  // Turndown drops an element that holds no text.
  element.textContent = "\ufffc";
  return element;
}

/** The text as a reader sees it on one line. */
export function lineOf(element: Element): string {
  return element.textContent
    .replaceAll("\ufffc", "")
    .replace(/[ \t\r\n]+/g, " ")
    .trim();
}
