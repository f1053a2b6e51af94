/** Sorts a page's syntax tree into prose, links and everything else. */
import type { Code, Nodes, Root, Text } from "mdast";
import type { ContainerDirective, LeafDirective, TextDirective } from "mdast-util-directive";
import type { MdxJsxFlowElement, MdxJsxTextElement } from "mdast-util-mdx";
import { decodeHTML } from "entities";
import { CALLOUT_NAME } from "./dialects.ts";
import { stringsIn } from "./front-matter.ts";
import type { Findings, Range } from "./reading.ts";

export interface TreeFindings extends Findings {
  /** Where the tree has code and where it has HTML. */
  code: Range[];
  html: Range[];
  headings: string[];
}

type Element = MdxJsxFlowElement | MdxJsxTextElement;

const DEEPEST = 40;
/** The text in these elements is not prose. */
const RAW = "script|style|svg|math|iframe|object|template|textarea|noscript|xmp|title|head";
const RAW_ELEMENT = new RegExp(`^(?:${RAW}|helmet)$`, "i");
const RAW_HTML = new RegExp(`<(${RAW})(?![\\w-])[^]*?(?:</\\1|$)`, "iy");
const WHOLE_TAG = /<!--[^]*?(?:-->|$)|<[a-z/](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>?/iy;
/** These take any children. Others, such as Steps or Tabs, fail the build on a wrong one. */
const TAKES_PROSE = /^(?:[a-z][a-z\d]*|Aside|Admonition|Card|Details|TabItem|Fragment)$/;
/** Plugins run or inject what such a fence holds. */
const LIVE_FENCE =
  /^(?:mermaid|math|plantuml|kroki|vega|dataview|mdx-code-block)|-vue\b|^[{=]|\b(?:live|exec|eval|run|twoslash)\b/i;
/** A bare address ends at a space, so it swallows a mark that would have made something text. */
const SWALLOWING_URL = /(?:https?:\/\/|www\.)[^\s<]*?(?:[`[]|\\[<{`\\])/gi;

const rangeOf = ({ position }: Nodes): Range => [
  position?.start.offset ?? 0,
  position?.end.offset ?? 0,
];

function plainText(node: Nodes): string {
  if ("children" in node) return node.children.map(plainText).join("");
  return node.type === "text" || node.type === "inlineCode" ? node.value : "";
}

function shapeOf(node: Nodes): string {
  // Astro's parser ends a list at a stray ":::", where this one reads on.
  if (node.type === "list")
    return `${node.ordered ? "numbered " : ""}list ${plainText(node).split("\n:::").length}`;
  if (node.type === "text") return node.value.trim() && "text";
  const holdsElement = node.type === "paragraph" && node.children.some((child) => "name" in child);
  return holdsElement ? `(${node.children.map(shapeOf).join()})` : node.type;
}

/** The ":30" of "10:30" and the port of an address parse as directives with nothing but a name. */
function withColonsAsText(children: Nodes[]): Nodes[] {
  const joined: Nodes[] = [];
  for (const child of children) {
    const [start, end] = rangeOf(child);
    const isBare = child.type === "textDirective" && end - start === child.name.length + 1;
    const node: Nodes = isBare
      ? { type: "text", value: `:${child.name}`, position: child.position }
      : child;
    const last = joined.at(-1);
    if (node.type === "text" && last?.type === "text" && last.position && node.position) {
      last.value += node.value;
      last.position.end = node.position.end;
    } else joined.push(node);
  }
  return joined;
}

export function findInTree(tree: Root, text: string): TreeFindings {
  const found: TreeFindings = {
    constructs: [],
    targets: [],
    strings: [],
    code: [],
    html: [],
    headings: [],
  };
  const definitions = new Map<string, string[]>();
  const imageReferences: { identifier: string; offset: number }[] = [];
  const sourceOf = (node: Nodes): string => text.slice(...rangeOf(node));
  const add = (kind: string, node: Nodes, source = sourceOf(node), context?: string): void =>
    void found.constructs.push({ kind, source, context, offset: rangeOf(node)[0] });

  function readHtml(node: Nodes): void {
    const [start, end] = rangeOf(node);
    // A script, a comment or a tag that is still open takes in the prose that follows.
    let reach = end;
    for (const { index } of sourceOf(node).matchAll(/</g)) {
      for (const pattern of [RAW_HTML, WHOLE_TAG]) {
        pattern.lastIndex = start + index;
        if (pattern.test(text)) reach = Math.max(reach, pattern.lastIndex);
      }
    }
    add("HTML", node, text.slice(start, reach));
    found.html.push([start, end]);
    found.strings.push(
      ...sourceOf(node)
        .split(/["']/)
        .map((part) => decodeHTML(part)),
    );
  }

  function readCode(node: Code): void {
    found.code.push(rangeOf(node));
    const [first = "", ...rest] = sourceOf(node).split("\n");
    const fence = /^(?:`{3,}|~{3,})/.exec(first)?.[0];
    if (!fence) return;
    const info = first.slice(fence.length).trim();
    const isClosed = rest.length > (node.value ? node.value.split("\n").length : 0);
    // Parsers disagree on where these two end, and what follows the end is not code.
    if (!isClosed || !rest.at(-1)?.includes(fence)) add("a fence that is not closed", node);
    else if (/^[\s>]*:{3,}\s*$/m.test(node.value)) add("a directive's end in a fence", node);
    else if (LIVE_FENCE.test(info.replace(/"[^"]*"/g, ""))) add("a fence that is run", node);
    else if (!/^[\w+#.-]*$/.test(info)) add("a fence's options", node, info);
  }

  function readElement(node: Element): void {
    const name = node.name ?? "";
    const [start, end] = rangeOf(node);
    const [first] = node.children;
    const kind = /^[a-z][a-z\d]*$/.test(name) ? "HTML" : "a component";
    const lastAttribute = node.attributes.at(-1)?.position?.end.offset;
    const opening = `${text.slice(start, lastAttribute ?? start + name.length + 1)}>`;
    const shape = TAKES_PROSE.test(name) ? Boolean(first) : node.children.map(shapeOf).join();
    const source = RAW_ELEMENT.test(name) ? text.slice(start, end) : opening;
    add(kind, node, source, `${node.type} ${shape}`);
    found.strings.push(...stringsIn(node.attributes));
  }

  function readDirective(node: ContainerDirective | LeafDirective | TextDirective): void {
    const [line = ""] = sourceOf(node).split("\n");
    found.strings.push(...stringsIn(node.attributes));
    if (node.type === "containerDirective") {
      if (line.includes("{")) add("a directive's attributes", node, line);
      else if (!CALLOUT_NAME.test(node.name)) add("a directive", node, line);
    } else add("a directive", node);
  }

  function readText(node: Text, inLink: boolean): void {
    const [start, end] = rangeOf(node);
    found.strings.push(node.value);
    // Vue reads the braces that an escape or an entity leaves.
    if (node.value.includes("{{") && !sourceOf(node).includes("{{")) add("a template tag", node);
    if (inLink) return;
    for (const [url] of text.slice(start, end + 1).matchAll(SWALLOWING_URL))
      add("an address that runs into markup", node, url, sourceOf(node));
  }

  function walk(node: Nodes, depth: number, inLink: boolean): void {
    const [offset] = rangeOf(node);
    if (depth > DEEPEST) return add("nesting too deep for a build", node);
    if (node.type === "text") readText(node, inLink);
    else if (node.type === "html") readHtml(node);
    else if (node.type === "code") readCode(node);
    else if (node.type === "inlineCode") found.code.push(rangeOf(node));
    else if (node.type === "heading") found.headings.push(plainText(node));
    else if (node.type === "link" || node.type === "image")
      found.targets.push({ kind: node.type, url: node.url, offset });
    else if (node.type === "imageReference") imageReferences.push({ ...node, offset });
    else if (node.type === "definition") {
      definitions.set(node.identifier, [...(definitions.get(node.identifier) ?? []), node.url]);
      found.targets.push({ kind: "link", url: node.url, offset });
    } else if (node.type === "mdxJsxFlowElement" || node.type === "mdxJsxTextElement")
      readElement(node);
    else if ("name" in node) readDirective(node);
    else if (node.type.startsWith("mdx")) {
      // Inside a callout, an import is text to some parsers.
      if (node.type === "mdxjsEsm") add("an import or export", node, sourceOf(node), `${depth}`);
      else add("an expression", node);
      found.strings.push(...stringsIn(node.data));
    }
    if (!("children" in node)) return;
    const linked = inLink || node.type === "link" || node.type === "linkReference";
    for (const child of withColonsAsText(node.children)) walk(child, depth + 1, linked);
    if ("attributes" in node && node.type.startsWith("mdx"))
      add("a component", node, "", `end of ${node.name}`);
  }

  walk(tree, 0, false);
  // Of two definitions, CommonMark takes the first and Python-Markdown the last.
  for (const { identifier, offset } of imageReferences)
    for (const url of definitions.get(identifier) ?? [])
      found.targets.push({ kind: "image", url, offset });
  return found;
}
