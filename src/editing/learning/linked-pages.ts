/** Reads the external links of the wiki's pages. */
import { SECOND } from "../../core/clock.ts";
import { decodeText } from "../../core/decode-text.ts";
import { titleOfPath } from "../../core/paths.ts";
import { fold } from "../../core/title.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { MissingBlob } from "../../storage/catalog-blobs.ts";
import { inBatches } from "../../storage/stored-keys.ts";
import { externalLinks } from "../../wiki/markdown/links.ts";

/** With more changed pages than this, one archive of the repository is cheaper. */
const SINGLE_READS = 100;
export const PARALLEL_READS = 10;
/** Upkeep has 30 seconds. The pages that a very large wiki does not reach by then are left out. */
const READING_MS = 12 * SECOND;

/** Over all pages at once, so that a move gains no links. */
export function linksGained(pages: { before: string | null; after: string | null }[]): string[] {
  const links = new Set(pages.flatMap(({ after }) => externalLinks(after ?? "")));
  if (links.size === 0) return [];
  return [...links.difference(new Set(pages.flatMap(({ before }) => externalLinks(before ?? ""))))];
}

export async function linksInBlob({ catalog }: Backend, blob: string | null): Promise<string[]> {
  try {
    return blob ? externalLinks(await catalog.text(blob)) : [];
  } catch (error) {
    if (error instanceof MissingBlob) return [];
    throw error;
  }
}

interface PagesRead {
  /** The links of each page that was read, by its folded title. */
  pages: Map<string, string[]>;
  /** The links that those pages had at the last scan, which were dealt with then. */
  old: string[];
}

/** The pages that changed after the commit `since`, or all of them. */
export async function readPages(
  backend: Backend,
  { site: { pagesFolder } }: Settings,
  since: string | undefined,
  head: string,
): Promise<PagesRead & { isWhole: boolean }> {
  const isPage = (path: string): boolean => titleOfPath(pagesFolder, path) !== null;
  const keyOf = (path: string): string => fold(titleOfPath(pagesFolder, path) ?? "");
  const changes = since ? await backend.content.changes(since, head) : null;
  const changed = changes?.filter(({ path }) => isPage(path));
  const { pages, old }: PagesRead = { pages: new Map(), old: [] };
  if (changed && changed.length <= SINGLE_READS) {
    for (const batch of inBatches(changed, PARALLEL_READS)) {
      const reading = batch.map(async ({ path, before, blob }) => {
        const links = await linksInBlob(backend, blob);
        pages.set(keyOf(path), [...(pages.get(keyOf(path)) ?? []), ...links]);
        for (const link of await linksInBlob(backend, before)) old.push(link);
      });
      await Promise.all(reading);
    }
    return { pages, old, isWhole: false };
  }
  const deadline = Date.now() + READING_MS;
  for await (const { path, bytes } of backend.content.readAll(head, isPage)) {
    const text = decodeText(bytes);
    // Most of the time goes into parsing, which a page with no address can do without.
    if (/\/\/|www\./i.test(text)) pages.set(keyOf(path), externalLinks(text));
    if (Date.now() > deadline) break;
  }
  return { pages, old, isWhole: true };
}
