import { LRUCache } from "lru-cache";
import type { Nodes, Root, RootContent } from "mdast";
import { directiveFromMarkdown } from "mdast-util-directive";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFootnoteFromMarkdown } from "mdast-util-gfm-footnote";
import { gfmTableFromMarkdown } from "mdast-util-gfm-table";
import { mdxFromMarkdown } from "mdast-util-mdx";
import { directive } from "micromark-extension-directive";
import { gfmFootnote } from "micromark-extension-gfm-footnote";
import { gfmTable } from "micromark-extension-gfm-table";
import { mdxjs } from "micromark-extension-mdxjs";
import { lineAt, Unparsable } from "./reading.ts";

type Point = NonNullable<Nodes["position"]>["start"];

export interface Syntax {
  mdx: boolean;
  directives: boolean;
}

const MDX = [mdxjs(), mdxFromMarkdown()] as const;
const DIRECTIVES = [directive(), directiveFromMarkdown()] as const;
const TABLES = [gfmTable(), gfmTableFromMarkdown()] as const;
const FOOTNOTES = [gfmFootnote(), gfmFootnoteFromMarkdown()] as const;

const SECTION_START = /(?<=\n\n)(?=#{2,6} )/;
const NEXT_HEADING = "## x";

/** The nodes of a section; false if the heading after it would be inside one of them. */
const sections = new LRUCache<string, RootContent[] | false>({
  maxSize: 500_000,
  sizeCalculation: (_, key) => key.length,
});

function parse(text: string, { mdx, directives }: Syntax): RootContent[] {
  // Each extension slows the parser down, so one is used only if the text may need it.
  const wanted = [
    mdx && MDX,
    directives && /::|:[^\s:]{1,99}[[{]/.test(text) && DIRECTIVES,
    /^[ \t>|:-]*[|:][ \t|:-]*$/m.test(text) && TABLES,
    text.includes("[^") && FOOTNOTES,
  ].filter((pair) => pair !== false);
  return fromMarkdown(text, {
    extensions: wanted.map(([syntax]) => syntax),
    mdastExtensions: wanted.map(([, tree]) => tree),
  }).children;
}

function parseSection(text: string, syntax: Syntax, isLast: boolean): RootContent[] | false {
  const key = `${syntax.mdx} ${syntax.directives} ${isLast} ${text}`;
  let nodes = sections.get(key);
  if (nodes !== undefined) return nodes;
  nodes = parse(isLast ? text : text + NEXT_HEADING, syntax);
  if (!isLast && nodes.pop()?.position?.start.offset !== text.length) nodes = false;
  sections.set(key, nodes);
  return nodes;
}

/** A copy of a node, with its offsets moved. */
function shifted<T extends Pick<Nodes, "position">>(node: T, by: number): T {
  const copy: T & { children?: unknown; attributes?: unknown } = { ...node };
  if (node.position) {
    const move = (point: Point): Point => ({ ...point, offset: (point.offset ?? 0) + by });
    copy.position = { start: move(node.position.start), end: move(node.position.end) };
  }
  for (const key of ["children", "attributes"] as const) {
    const inner = copy[key];
    if (Array.isArray(inner)) copy[key] = inner.map((child: Nodes) => shifted(child, by));
  }
  return copy;
}

function definesLabel(node: Nodes): boolean {
  if (node.type === "definition" || node.type === "footnoteDefinition") return true;
  return "children" in node && node.children.some(definesLabel);
}

/**
 * An edit leaves most sections as they were, so each is parsed alone and only once. Null if they
 * depend on each other, through a link's definition or an element that is open at a heading.
 */
function parseBySection(text: string, syntax: Syntax): RootContent[] | null {
  if (/^\[.*\]:/m.test(text)) return null;
  const children: RootContent[] = [];
  let [start, end] = [0, 0];
  for (const part of text.split(SECTION_START)) {
    end += part.length;
    let nodes: RootContent[] | false;
    try {
      nodes = parseSection(text.slice(start, end), syntax, end === text.length);
    } catch {
      return null;
    }
    if (!nodes) continue;
    if (nodes.some(definesLabel)) return null;
    for (const node of nodes) children.push(shifted(node, start));
    start = end;
  }
  return children;
}

/** Builds a syntax tree. JavaScript in the page is parsed and never run. */
export function parseTree(text: string, syntax: Syntax): Root {
  try {
    return { type: "root", children: parseBySection(text, syntax) ?? parse(text, syntax) };
  } catch (error) {
    const { reason, line } = error as { reason?: string; line?: number };
    if (reason === undefined) throw error;
    // A tag that is never closed has its place in the message alone.
    const named = Number(/\((\d+):\d+-/.exec(reason)?.[1]);
    throw new Unparsable(
      `It is not valid MDX: ${reason.slice(0, 300)}. To show { or < as text, write \\{ or \\<`,
      line ?? (named || lineAt(text, text.length)),
    );
  }
}
