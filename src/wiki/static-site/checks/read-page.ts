import { LRUCache } from "lru-cache";
import { isMdx } from "../../../core/paths.ts";
import { runWithin } from "../../time-limit.ts";
import { DIALECTS, type SiteGenerator } from "./dialects.ts";
import { asDocusaurusReads } from "./docusaurus.ts";
import { readFrontMatter, stringsIn, type Fields } from "./front-matter.ts";
import { parseTree } from "./parse-tree.ts";
import { blank, fingerprint, Unparsable, type Construct, type Target } from "./reading.ts";
import { findInSource, findPatterns } from "./source-findings.ts";
import { findInTree } from "./tree-findings.ts";

export interface PageReading {
  /** With Unix line ends. Offsets are into this. */
  text: string;
  fields: Fields;
  constructs: Construct[];
  /** One for each construct. Two with the same one do the same. */
  fingerprints: string[];
  targets: Target[];
  headings: string[];
  /** Every address outside the site that the built page may link to or load. */
  urls: string[];
}

/** A reading; or why the generator would fail; or null for a page too large or tangled to read. */
export type Read = PageReading | Unparsable | null;

/** The wiki's own Markdown can spend half a second on a longer page, and this parser much memory. */
const MOST_CHARACTERS = 150_000;

// A save asks about the same two texts in several steps, and the next save about one of them.
const recent = new LRUCache<string, { read: Read }>({ max: 16 });

export function normalize(text: string): string {
  return text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
}

export function urlsIn(strings: string[]): string[] {
  const urls = strings.flatMap((text) => {
    // A browser skips tabs and line ends in an address, and takes backslashes for slashes.
    const whole = /^\s*(?:https?:|[/\\]{2})[^ ]+$/i.test(text)
      ? URL.parse(text, "https://x")
      : null;
    const isOdd = whole && whole.host !== "x" && !/^https?:\/\/[^\s\\]+$/.test(text);
    const bare = text.match(/(?:https?:\/\/|\bwww\.)[^\s<>"`]*[^\s<>"'`.,:;!?)\]*_]/gi) ?? [];
    return [
      ...(isOdd ? [whole.href] : []),
      ...bare.map((url) => url.replace(/^www/i, "http://$&")),
    ];
  });
  return [...new Set(urls)];
}

function read(path: string, text: string, generator: SiteGenerator): PageReading {
  const dialect = DIALECTS[generator];
  const { fields, constructs, end } = readFrontMatter(text, dialect);
  const body = blank(text.slice(0, end)) + text.slice(end);
  const format = (fields.mdx as Fields | null | undefined)?.format;
  const isDocusaurus = generator === "docusaurus";
  // Front matter makes Jekyll treat a file as a template, and Docusaurus forbids it in a partial.
  if (end > 0 && (generator === "jekyll" || (isDocusaurus && path.includes("/_"))))
    constructs.push({ kind: "front matter", source: "", offset: 0 });
  const mdx = isDocusaurus ? format !== "md" : isMdx(path);
  const prepared = isDocusaurus && mdx ? asDocusaurusReads(body) : { text: body, constructs: [] };

  const tree = parseTree(prepared.text, { mdx, directives: !dialect.foreign });
  const inTree = findInTree(tree, prepared.text);
  const findings = dialect.foreign ? [inTree, findInSource(body, inTree, dialect)] : [inTree];
  const targets = findings.flatMap((found) => found.targets);
  const all = [
    ...constructs,
    ...prepared.constructs,
    ...findings.flatMap((found) => found.constructs),
    ...findPatterns(text, dialect.anywhere),
  ].sort((a, b) => a.offset - b.offset);
  return {
    text,
    fields,
    constructs: all,
    fingerprints: all.map(({ kind, source, context = "" }) => fingerprint(kind, source, context)),
    targets,
    headings: inTree.headings,
    urls: [
      ...targets.map(({ url }) => url).filter((url) => /^(?:https?:)?\/\//i.test(url)),
      ...urlsIn([...stringsIn(fields), ...findings.flatMap(({ strings }) => strings)]),
    ],
  };
}

/** Reads a page as its generator would, and gives up at the deadline, a `performance.now()`. */
export function readPage(
  { path, text }: { path: string; text: string },
  generator: SiteGenerator,
  deadline: number,
): Read {
  if (text.length > MOST_CHARACTERS) return null;
  const key = `${generator} ${path}\n${text}`;
  const known = recent.get(key);
  if (known) return known.read;
  let result: Read = null;
  try {
    runWithin(deadline - performance.now(), () => {
      result = read(path, normalize(text), generator);
    });
  } catch (error) {
    // Any other fault, such as a stack that overflowed, leaves the page unread.
    if (error instanceof Unparsable) result = error;
  }
  if (result) recent.set(key, { read: result });
  return result;
}
