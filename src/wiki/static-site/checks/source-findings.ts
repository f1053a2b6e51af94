/** Finds in a page's source what its generator acts on and the syntax tree takes for text or code. */
import { FENCE_LINE, findCertainCode } from "./certain-code.ts";
import type { Dialect, Pattern } from "./dialects.ts";
import { fingerprint, type Construct, type Findings, type Range, type Target } from "./reading.ts";
import type { TreeFindings } from "./tree-findings.ts";

const TAG: Pattern = { kind: "HTML", pattern: /<[a-z/!?][^<>\n]*>?/gi };
const DESTINATION =
  /(!\[[^[\]]*)?\]\((?=\s*((?:[^()]|\([^()]*\))*))|\[([^[\]]*)\]:(?=\s*(\S+)(.*))/g;

export function findPatterns(text: string, patterns: Pattern[]): Construct[] {
  return patterns.flatMap(({ kind, pattern }) =>
    Array.from(text.matchAll(pattern), ({ 0: source, index }) => ({ kind, source, offset: index })),
  );
}

function covers(ranges: Range[], offset: number): boolean {
  return ranges.some(([start, end]) => start <= offset && offset < end);
}

/** All that decides whether a place is code: its paragraph, the fences above and its indentation. */
function surroundings(text: string, offset: number): string {
  const start = text.lastIndexOf("\n\n", offset) + 1;
  const end = text.indexOf("\n\n", offset);
  const above = text.slice(0, offset).split("\n").reverse();
  let indent = Infinity;
  const deciding = above.flatMap((line) => {
    if (FENCE_LINE.test(line) || /^\s*:::/.test(line)) return line;
    const depth = line.search(/\S/);
    if (depth < 0 || depth >= indent) return [];
    indent = depth;
    return /^[\W\d]*/.exec(line)?.[0] ?? "";
  });
  return fingerprint(text.slice(start, end < 0 ? undefined : end).trim(), deciding.join("\n"));
}

/** Links as the most lenient Markdown would find them. */
function findTargets(text: string, tree: TreeFindings): Target[] {
  const inTree = new Set(tree.targets.map(({ kind, url }) => `${kind} ${url}`));
  const hasImageReference = /!\[(?![^[\]]*\]\()/.test(text);
  return Array.from(text.matchAll(DESTINATION)).flatMap((match): Target[] => {
    const [, image, inline, label, defined = "", rest = ""] = match;
    // Without the extension for footnotes, a note of one word defines a link.
    if (label?.startsWith("^") && /^\s*[^\s"'(]/.test(rest)) return [];
    const url = (inline ?? defined)
      .replace(/\s+(?:"[^"]*"|'[^']*')\s*$/, "")
      .trim()
      .replace(/^<(.*)>$/, "$1");
    // An image whose brackets are not plain may take any of the page's addresses.
    const kind = image || (hasImageReference && !inTree.has(`link ${url}`)) ? "image" : "link";
    return inTree.has(`${kind} ${url}`) ? [] : [{ kind, url, offset: match.index, doubtful: true }];
  });
}

export function findInSource(text: string, tree: TreeFindings, dialect: Dialect): Findings {
  const { withoutFences, withoutCode } = findCertainCode(text, tree.code);
  const pinned = (found: Construct): Construct => ({
    ...found,
    context: surroundings(withoutFences, found.offset),
  });
  const targets = findTargets(withoutCode, tree);
  const marks = [
    ...findPatterns(withoutFences, dialect.outsideFences),
    ...findPatterns(withoutCode, dialect.outsideCode),
  ];
  const doubtful = [
    ...findPatterns(withoutCode, [TAG]).filter(({ offset }) => !covers(tree.html, offset)),
    ...findPatterns(withoutCode, [{ kind: "an image", pattern: /!\[(?![^[\]]*\]\().*/g }]).filter(
      ({ offset }) => !tree.targets.some((target) => target.offset === offset),
    ),
    ...targets
      .filter(({ url }) => /^(?!https?:|mailto:)[^/#?]*[:&]/i.test(url))
      .map(({ url, offset }) => ({ kind: "a link that is not to a page", source: url, offset })),
  ];
  return {
    constructs: [
      ...marks.map((mark) => (covers(tree.code, mark.offset) ? pinned(mark) : mark)),
      ...doubtful.map(pinned),
    ],
    targets,
    // To CommonMark, the body of a MkDocs callout is indented code.
    strings: tree.code.flatMap(([start, end]) =>
      /^\s*[`~]/.test(text.slice(start, end)) ? [] : withoutCode.slice(start, end),
    ),
  };
}
