import { LRUCache } from "lru-cache";
import { requireRight } from "../../accounts/rights.ts";
import { SECOND } from "../../core/clock.ts";
import { decodeText } from "../../core/decode-text.ts";
import { titleOfPath } from "../../core/paths.ts";
import type { Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { readList as readStoredList } from "../../editing/operations/save-list.ts";
import { readList } from "../../defences/links/list.ts";
import { matchLinks, type LinkHit } from "../../defences/links/matcher.ts";
import { RuleSet } from "../../defences/links/rule-set.ts";
import type { Backend } from "../../storage/backend.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import { externalLinks } from "../../wiki/markdown/links.ts";

const FEW_PAGES = 20;
const READING_MS = 20 * SECOND;
const HITS_SHOWN = 100;

export interface Impact {
  hits: { title: string; url: string; rule: string }[];
  /** How many pages are hit in all. */
  pages: number;
  /** False when time ran out first. Asking again goes further. */
  complete: boolean;
}

const linksByBlob = new LRUCache<string, string[]>({
  maxSize: 20_000_000,
  sizeCalculation: (links) => links.reduce((size, link) => size + link.length + 20, 60),
});

function noteLinks(blob: string, text: string): void {
  // Copied, so that a short link does not keep its whole page in memory.
  linksByBlob.set(blob, structuredClone(externalLinks(text)));
}

async function readLinksOf({ catalog, content }: Backend, pages: CatalogEntry[]): Promise<void> {
  const unread = pages.filter(({ blob }) => !linksByBlob.has(blob));
  if (!unread[0]) return;
  if (unread.length <= FEW_PAGES) {
    for (const { blob } of unread) noteLinks(blob, await catalog.text(blob));
    return;
  }
  const deadline = Date.now() + READING_MS;
  const wanted = new Set(unread.map(({ path }) => path));
  for await (const { blob, bytes } of content.readAll(unread[0].head, (path) => wanted.has(path))) {
    noteLinks(blob, decodeText(bytes));
    if (Date.now() > deadline) return;
  }
}

interface PageHits {
  title: string;
  path: string;
  hits: LinkHit[];
}

/** The existing pages with links that these blacklist rules would refuse, by title. */
export async function findPagesHit(
  { backend, settings }: Visit,
  rules: string[],
): Promise<{ found: PageHits[]; complete: boolean }> {
  const titleOf = ({ path }: CatalogEntry): string | null =>
    titleOfPath(settings.site.pagesFolder, path);
  const [files, whitelist] = await Promise.all([
    backend.catalog.all(),
    readStoredList(backend, "spam-whitelist"),
  ]);
  const pages = files.filter((file) => titleOf(file) !== null);
  await readLinksOf(backend, pages);

  const ruleSet = (text: string): RuleSet =>
    RuleSet.of("new", "link", readList(text, "link").rules);
  const lists = {
    blacklists: [ruleSet(rules.join("\n"))],
    whitelist: ruleSet(whitelist.text),
    matching: settings.links.matching,
  };
  const found = pages.flatMap((page) => {
    const hits = matchLinks(lists, linksByBlob.get(page.blob) ?? []);
    return hits.length > 0 ? [{ title: titleOf(page) ?? page.path, path: page.path, hits }] : [];
  });
  return {
    found: found.sort((a, b) => a.title.localeCompare(b.title)),
    complete: pages.every(({ blob }) => linksByBlob.has(blob)),
  };
}

export async function ruleImpact(
  visit: Visit,
  { rules }: { rules: string[] },
): Promise<Impact | Refusal> {
  const denied = requireRight(visit.editor, "lists");
  if (denied) return denied;
  const { found, complete } = await findPagesHit(visit, rules);
  const hits = found
    .slice(0, HITS_SHOWN)
    .flatMap(({ title, hits: [first] }) =>
      first ? [{ title, url: first.url, rule: first.rule }] : [],
    );
  return { hits, pages: found.length, complete };
}
