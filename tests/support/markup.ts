import { parse, parseFragment } from "parse5";
import { findAmong } from "../../src/wiki/markdown/find-among.ts";
import { renderMarkdown } from "../../src/wiki/markdown/render.ts";

/** Renders a page of a wiki that has the files at `paths`. */
export function render(text, { title = "Page", paths = [], ...options } = {}) {
  const find = async (wanted) => wanted.map(findAmong(paths));
  return renderMarkdown(text, { title, pagesFolder: "pages", find, ...options });
}

export async function htmlOf(text, options) {
  return (await render(text, options)).html.trim();
}

function* walk(node) {
  for (const child of node.childNodes ?? []) {
    if (child.tagName) yield child;
    yield* walk(child);
  }
}

const textIn = (node) => node.value ?? (node.childNodes ?? []).map(textIn).join("");

/** The elements that a browser makes of the HTML, each with its attributes as properties. */
export function elementsOf(html) {
  const root = html.startsWith("<!doctype") ? parse(html) : parseFragment(html);
  return [...walk(root)].map((node) => {
    const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]));
    return { ...attributes, attributes, tag: node.tagName, text: textIn(node), node };
  });
}

export async function linksOf(text, options) {
  return elementsOf(await htmlOf(text, options)).filter(({ tag }) => tag === "a" || tag === "img");
}
