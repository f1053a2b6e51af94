import { isDeepStrictEqual } from "node:util";
import { tests as examples } from "commonmark-spec";
import { parseFragment, serialize } from "parse5";
import { expect, test } from "vitest";
import { escapeHtml } from "../../../src/wiki/markdown/tokens.ts";
import { parsePage } from "../../../src/wiki/markdown/parse.ts";
import { decodeLeniently } from "../../../src/wiki/markdown/targets.ts";

/** The examples that come out otherwise on purpose, by reason. */
const CHANGED = {
  "front matter is hidden": [98],
  "[[double brackets]] are a wikilink": [548, 559, 590],
  "a bare address is a link": [602, 608, 611, 612],
  "only known URL schemes are links": [598, 599, 601],
  "a URL is written as the browser will read it": [597, 603, 642, 643],
  "script, style, form fields and CDATA are dropped": [170, 171, 172, 173, 176, 178, 629],
  "attributes outside the allow-list are dropped": [152, 153, 154, 164, 169],
  "an unknown element is dropped, or shown as text": [
    150, 163, 201, 491, 524, 536, 613, 614, 615, 616, 617,
  ],
  "misnested or unclosed HTML is closed": [21, 31, 148, 191],
  "an image always has alt": [475],
};

/** What every page gets: heading ids, marks on links, lazy images and focusable code blocks. */
const ADDED = /^(?:h\d id|a class|a rel|img loading|img referrerpolicy|pre tabindex)$/;
const BLOCK = /^(?:p|h\d|ul|ol|li|blockquote|pre|hr|div|table|tbody|tr|td|#document-fragment)$/;

/** A browser's reading of the HTML as a tree, less comments, idle spaces and percent-encoding. */
function canonical(node, inPre = false) {
  const { nodeName: name, attrs = [], childNodes } = node;
  const isPre = inPre || name === "pre";
  const attributes = attrs
    .filter((attribute) => !ADDED.test(`${name} ${attribute.name}`))
    .map(({ name: key, value }) => [
      key,
      /^(?:href|src)$/.test(key) ? decodeLeniently(value) : value,
    ]);
  const isEdge = (sibling) => BLOCK.test(sibling?.nodeName ?? name);
  const children = childNodes.flatMap((child, index) => {
    if (child.nodeName !== "#text") return [canonical(child, isPre)];
    if (isPre) return [child.value];
    let text = child.value.replace(/[ \t\n]+/g, " ");
    if (isEdge(childNodes[index - 1])) text = text.replace(/^ /, "");
    if (isEdge(childNodes[index + 1])) text = text.replace(/ $/, "");
    return text ? [text] : [];
  });
  return { name, attributes: Object.fromEntries(attributes), children };
}

function read(html) {
  // The first reading finds the comments, and the second joins the text round them.
  const withoutComments = serialize(parseFragment(html.trimEnd())).replace(/<!--.*?-->/gs, "");
  return canonical(parseFragment(withoutComments));
}

/** Links into the wiki keep the address that was typed; where they lead has tests of its own. */
function htmlOf(markdown) {
  const pieces = parsePage(markdown).parts.map((part) => {
    if (typeof part === "string") return part;
    if (part.kind === "code") return escapeHtml(part.code);
    return ` ${part.use === "link" ? "href" : "src"}="${escapeHtml(part.target)}"`;
  });
  return pieces.join("");
}

test("CommonMark's 652 examples pass, but for those changed on purpose", () => {
  const tabbed = (text) => text.replaceAll("→", "\t");
  const differing = examples.filter(
    ({ markdown, html }) => !isDeepStrictEqual(read(htmlOf(tabbed(markdown))), read(tabbed(html))),
  );
  expect(examples).toHaveLength(652);
  expect(differing.map(({ number }) => number)).toEqual(
    Object.values(CHANGED)
      .flat()
      .sort((a, b) => a - b),
  );
});
