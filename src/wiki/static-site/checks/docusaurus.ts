/** What Docusaurus does besides MDX: it rewrites a page first, and shows the pages under a path. */
import type { Backend } from "../../../storage/backend.ts";
import type { CatalogEntry } from "../../../storage/catalog.ts";
import { rootsOf, type Site } from "./page-address.ts";
import { blank, type Construct } from "./reading.ts";

const LIVE_BLOCK = /^( *(`{3,4}) *mdx-code-block\n)([^]*?\n)( *\2)$/gm;
const HEADING_ID = /^(#{1,6}(?!#).*?)(\{#[\w:.-]+\})[ \t]*$/gm;
const COMMENT = /<!--[^]*?-->/g;

/** Gives the text that MDX gets, with every offset kept, and what was taken out of it. */
export function asDocusaurusReads(page: string): { text: string; constructs: Construct[] } {
  const constructs: Construct[] = [];
  const text = page
    .replace(LIVE_BLOCK, (source: string, open: string, _, body: string, close: string, offset) => {
      constructs.push({ kind: "a fence that is run", source, offset: offset as number });
      return blank(open) + body + blank(close);
    })
    .replace(HEADING_ID, (line: string, heading: string, source: string, offset: number) => {
      constructs.push({ kind: "a heading's id", source, offset });
      return heading.padEnd(line.length);
    })
    .replace(COMMENT, (source: string, offset: number, whole: string) => {
      // A backslash or a backtick on its lines decides whether it is a comment at all.
      const end = whole.indexOf("\n", offset + source.length);
      const context = whole.slice(whole.lastIndexOf("\n", offset) + 1, end < 0 ? undefined : end);
      constructs.push({ kind: "HTML", source, context, offset });
      return blank(source);
    });
  for (const { 0: source, index } of text.matchAll(/mdx-code-block[^]*/g))
    constructs.push({ kind: "a fence that is run", source, offset: index });
  return { text, constructs };
}

/** The docs' `routeBasePath`, read from the configuration as text. None if it is not one plain string. */
export async function routeBasesOf(
  { catalog }: Backend,
  site: Site,
  files: CatalogEntry[],
): Promise<string[]> {
  const names = rootsOf(site).map((root) => `${root}docusaurus.config`);
  const config = files.find(({ path }) => names.includes(path.replace(/\.[cm]?[jt]s$/, "")));
  const text = config ? await catalog.text(config.blob) : "";
  const ofDocs = text.replace(/\b(?:blog|pages): *\{[^}]*/g, "");
  const found = [...ofDocs.matchAll(/routeBasePath(?:: *["']\/?([\w/-]*?)\/?["'])?/g)];
  if (found.length === 0) return ["/docs"];
  const base = found.length === 1 ? found[0]?.[1] : undefined;
  return base === undefined ? [] : [base && `/${base}`];
}
